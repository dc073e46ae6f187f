#include "Record.hpp"

#include <numeric>

namespace meniscus::validation
{

namespace
{

constexpr double none = std::numeric_limits<double>::quiet_NaN();

class Sampling final : public Observer, public Checkpoints
{
public:
    Sampling(const Gauge& gauge, Record& record) : gauge_(gauge), record_(record) {}

    void record(const Simulation& run) override
    {
        record_.add("times", run.clock().time);
        record_.add("Ca", run.measures().maxCa);
        if (gauge_.sample != nullptr)
            gauge_.sample(run, record_);
    }

    bool load(const State& /*state*/) override { return false; }
    void save(long /*step*/, const State& /*state*/) override {}
    bool isInterrupted() const override { return gauge_.isDone && gauge_.isDone(record_); }

private:
    const Gauge& gauge_;
    Record& record_;
};

void addStandardMeasures(const CaseRun& run, Record& record)
{
    const Simulation& simulation = run.simulation();
    record.add("time", simulation.clock().time);
    record.add("steps", double(simulation.steps()));
    record.add("implicitSteps", double(simulation.implicitSteps()));
    record.add("rejectedSteps", double(simulation.rejectedSteps()));
    record.add("seconds", simulation.loopSeconds());
    record.add("drift", run.largestDrift());
    record.add("boundsError", run.boundsError());
    record.add("CaLeft", run.largestCa(0.99, 1));
    record.add("CaLate", run.largestCa(0.8, 1));
    // The peak of the last tenth over that of the sixth: 1 in a limit cycle.
    record.add("decay", run.largestCa(0.9, 1) / run.largestCa(0.5, 0.6));
    for (const std::string& column : simulation.outputs().columns)
        record.add(column, run.column(column));

    record.addInterface("interface", simulation);
    std::vector<Segment> walls;
    if (simulation.outputs().mesh != nullptr)
        for (const Piece& piece : gatherWalls(run.mesh()))
            walls.push_back(piece.segment);
    record.addSegments("walls", walls);
    if (const auto& verdict = run.verdict())
    {
        record.add("radius", 1 / run.meanCurvature());
        record.add("exactRadius", verdict->exact.radius.value_or(none));
        record.add("radiusError", verdict->radiusError.value_or(none));
        record.add("shapeError", verdict->shapeError);
        record.addSegments("exact", verdict->exact.outline);
    }
}

} // namespace

const Numbers& Record::series(const std::string& name) const
{
    const auto found = values.find(name);
    return found == values.end() ? none_ : found->second;
}

double Record::operator[](const std::string& name) const
{
    return series(name).empty() ? none : series(name).back();
}

void Record::addSegments(const std::string& name, const std::vector<Segment>& segments)
{
    for (const int d : {0, 1})
    {
        Numbers& path = values[name + (d == 0 ? ".x" : ".y")];
        for (std::size_t i = 0; i < segments.size(); ++i)
        {
            if (i == 0 || segments[i].from != segments[i - 1].to)
                path.insert(path.end(), {none, segments[i].from[d]});
            path.push_back(segments[i].to[d]);
        }
    }
}

void Record::addInterface(const std::string& name, const Simulation& run)
{
    std::vector<Segment> segments;
    for (const Piece& piece : gatherInterface(run.outputs()))
        segments.push_back(piece.segment);
    addSegments(name, segments);
}

Record measureRun(const std::string& caseName, const Overrides& overrides, const Gauge& gauge)
{
    Record record;
    Sampling sampling(gauge, record);
    const CaseRun run(caseName, overrides, Communicator::self(), &sampling, &sampling);
    addStandardMeasures(run, record);
    if (gauge.finish != nullptr)
        gauge.finish(run, record);

    const std::size_t rows = run.history().size();
    const std::size_t stride = rows / (gauge.sample != nullptr ? 2000 : 300) + 1;
    for (auto& [name, series] : record.values)
        if (series.size() == rows && !name.ends_with(".x") && !name.ends_with(".y"))
        {
            for (std::size_t i = 0; i < rows; i += stride)
                series[i / stride] = series[i];
            series.resize((rows - 1) / stride + 1);
        }
    return record;
}

double meanOf(const Numbers& values)
{
    return values.empty() ? none
                          : std::reduce(values.begin(), values.end()) / double(values.size());
}

double largestOf(const Numbers& values)
{
    return std::isnan(meanOf(values)) ? none : std::ranges::max(values);
}

double medianOf(Numbers values)
{
    std::ranges::sort(values);
    return values.empty() ? NAN : values[values.size() / 2];
}

double shareAbove(const Numbers& values, double limit)
{
    return double(std::ranges::count_if(values, [&](double value) { return !(value <= limit); })) /
           double(values.size());
}

double fluctuationOf(const Numbers& values)
{
    Numbers squares;
    for (const double mean = meanOf(values); const double value : values)
        squares.push_back(square(value - mean));
    return std::sqrt(meanOf(squares));
}

} // namespace meniscus::validation
