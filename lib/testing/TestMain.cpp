#include <meniscus/mesh/Runtime.hpp>

#include <boost/test/unit_test.hpp>

int main(int argc, char** argv)
{
    const meniscus::Runtime runtime;
    return boost::unit_test::unit_test_main([] { return true; }, argc, argv);
}
