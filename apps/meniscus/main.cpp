#include <meniscus/program/Program.hpp>

int main(int argc, char** argv)
{
    return meniscus::runProgram(argc, argv);
}
