#include "Study.hpp"

#include <meniscus/core/Text.hpp>
#include <meniscus/mesh/Runtime.hpp>

#include <iostream>

namespace meniscus::validation
{

std::vector<double> Study::marks(std::string_view name) const
{
    std::vector<double> numbers;
    for (const Value& item : marks_[Key{name}].list())
        numbers.push_back(item.number());
    return numbers;
}

std::string Study::figure(double value)
{
    return std::abs(value) >= 0.1 || value == 0 ? fmt::format("{:.4g}", value)
                                                : fmt::format("{:.1e}", value);
}

std::string Study::judged(double value, bool passes, double mark)
{
    if (passes)
        return figure(value);
    ++misses_;
    return fmt::format("**{} misses {}**", figure(value), figure(mark));
}

std::string Study::atMost(double value, double mark)
{
    return judged(value, value <= mark, mark);
}

std::string Study::atLeast(double value, double mark)
{
    return judged(value, value >= mark, mark);
}

void Study::header(const std::vector<std::string>& titles)
{
    std::cout << '\n';
    row(titles);
    row(std::vector<std::string>(titles.size(), "---"));
}

void Study::row(const std::vector<std::string>& cells)
{
    std::cout << "| " << joined(cells, " | ") << " |" << std::endl;
}

double observedOrder(const std::vector<double>& errors)
{
    double moment = 0;
    double spread = 0;
    for (std::size_t i = 0; i < errors.size(); ++i)
    {
        const double level = double(i) - double(errors.size() - 1) / 2;
        moment += level * std::log2(errors[i]);
        spread += square(level);
    }
    return -moment / spread;
}

} // namespace meniscus::validation

/// With no argument, lists the studies. With a name, runs that one, and fails if it misses a mark.
int main(int argc, char** argv)
try
{
    using namespace meniscus;
    using validation::Study;
    if (argc < 2)
    {
        std::cout << joined(strategiesWhere<Study>([](auto) { return true; }), "\n") << '\n';
        return 0;
    }
    const Runtime runtime;
    const Value name(Key{"NAME"}, {{Token::Kind::word, argv[1]}}, {"validate"});
    const Strategy& strategy = findStrategy(Study::family, name);
    Study study(Dictionary::read(MENISCUS_SOURCE "/validation/marks").section(argv[1]));
    std::cout << "### " << argv[1] << "\n\n" << strategy.description << '\n';
    factoryOf<Study>(strategy)(study);
    std::cout << '\n';
    return study.misses() == 0 ? 0 : 1;
}
catch (const std::exception& error)
{
    std::cerr << "error: " << error.what() << '\n';
    return 2;
}
