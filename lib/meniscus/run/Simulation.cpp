#include <meniscus/core/Registry.hpp>
#include <meniscus/run/Probes.hpp>
#include <meniscus/run/Simulation.hpp>

#include <fmt/core.h>

#include <cassert>

namespace meniscus
{
namespace
{

constexpr Key applicationKey{"application", "the solver", "", "twoPhaseFlow"};

constexpr Key libsKey{"libs", "a list of shared libraries with more strategies; each is sought "
                              "beside the dictionary, and then as the system does"};
const SectionKeys caseKeys{
    "case", "The top level. Its other keys are the application's.", {applicationKey, libsKey}};

/// Of a step over the last. The schemes that extrapolate in time assume steps of about one length.
constexpr double fastestGrowth = 1.2;

/// Hours on the smallest grid, and months on a large one.
constexpr double mostSteps = 1e7;

void warnOfLongRun(const Simulation& run, const StepLimit& limit, double steps)
{
    if (steps <= mostSteps)
        return;
    const Control& control = run.control();
    const bool isCapped = control.maxDeltaT == limit.deltaT;
    run.log().warn(
        run.dictionary().section("control")[Key{isCapped ? "maxDeltaT" : "endTime"}].where(),
        fmt::format("'endTime' {:g} s is about {:.2g} steps of {:.3g} s away, set by {}{}; {}",
                    control.endTime, steps, limit.deltaT, limit.cause,
                    control.steadyTolerance ? ", unless the run becomes steady first" : "",
                    isCapped ? "is 'maxDeltaT' meant to be so short?"
                             : "are times in seconds and lengths in metres?"));
}

double cellCountOf(const Outputs& outputs)
{
    return outputs.visitMesh([](const auto& mesh) { return mesh.cellCount(); });
}

class Column final : public Part
{
public:
    Column(Simulation& run, const std::string& name, std::function<double()> value)
        : value_(std::move(value))
    {
        run.outputs().columns.push_back(name);
    }

    void measure(Measures& measures) override { measures.more.push_back(value_()); }

private:
    std::function<double()> value_;
};

} // namespace

void loadLibrariesOf(const Dictionary& dictionary)
{
    const std::vector<std::string> files = dictionary.files(libsKey);
    loadLibraries(files, files.empty() ? dictionary.where() : dictionary[libsKey].where());
}

Simulation::Simulation(Dictionary dictionary, const Communicator& ranks, Log log)
    : dictionary_(std::move(dictionary)), ranks_(ranks), log_(std::move(log)),
      control_(dictionary_.section("control"), log_)
{
    loadLibrariesOf(dictionary_);
    if (control_.steadyTolerance)
        steadyWatch_.emplace(*control_.steadyTolerance);
}

Simulation::~Simulation()
{
    // Later parts refer to earlier ones.
    while (!parts_.empty())
        parts_.pop_back();
}

void Simulation::record(const std::string& column, std::function<double()> value)
{
    add<Column>(column, std::move(value));
}

Dictionary Simulation::solverSettings(std::string_view field) const
{
    return dictionary_.optionalSection("solvers").optionalSection(field);
}

std::string_view Simulation::statusName() const
{
    constexpr std::array<std::string_view, 6> names{"running",  "endTime",     "steady",
                                                    "maxSteps", "interrupted", "failed"};
    return names.at(std::size_t(status_));
}

Application::Factory Simulation::chosenApplication() const
{
    const Application::Factory application = select<Application>(dictionary_[applicationKey]);
    log_.note("application  " + dictionary_[applicationKey].text());
    return application;
}

void Simulation::check()
{
    isCheck_ = true;
    chosenApplication()(*this);
}

void Simulation::run(std::vector<Observer*> observers, Application::Factory application,
                     Checkpoints* checkpoints)
{
    checkpoints_ = checkpoints;
    observers_ = std::move(observers);
    timer_.emplace(ranks_.profile(), "set-up");
    try
    {
        (application != nullptr ? application : chosenApplication())(*this);
    }
    catch (const Diverged& error)
    {
        std::string place;
        for (const auto& part : parts_)
            if (const auto spot = part->troubleSpot())
                place = fmt::format(", near ({:.4g} {:.4g})", (*spot)[0], (*spot)[1]);
            else if (const auto x = part->troubleSpot3D())
                place = fmt::format(", near ({:.4g} {:.4g} {:.4g})", (*x)[0], (*x)[1], (*x)[2]);
        writeLastGoodState();
        fail(fmt::format("the run diverged in step {}, at t = {:g}{}: {}", steps_ + 1, clock_.time,
                         place, error.what()));
    }
    catch (const std::exception& error)
    {
        if (!hasBegun_)
            throw;
        // Other ranks may not have met this error, and writing needs them all.
        if (ranks_.size() == 1 && dynamic_cast<const Formula::NotFinite*>(&error) != nullptr)
            writeLastGoodState();
        fail(fmt::format("the run failed in step {}, at t = {:g}: {}", steps_ + 1, clock_.time,
                         error.what()));
    }
}

/// A solve that fails leaves its field as it was.
void Simulation::writeLastGoodState()
{
    status_ = Status::failed;
    if (hasBegun_)
        writeFields();
}

void Simulation::fail(const std::string& cause)
{
    status_ = Status::failed;
    for (Observer* observer : observers_)
        if (hasBegun_)
            observer->fail(*this, cause);
    throw RunError(cause);
}

bool Simulation::advance()
{
    if (hasBegun_)
        finishStep();
    else
    {
        if (outputs_.mesh == nullptr && outputs_.mesh3D == nullptr)
            throw std::logic_error(
                "an application must add a Domain or a Space before its first step");
        parts_.push_back(
            std::make_unique<Probes>(dictionary_.optionalSection("probes"), ranks_, outputs_));
        // Monitors are parts too, so the list grows meanwhile.
        for (std::size_t part = 0, count = parts_.size(); part < count; ++part)
            parts_[part]->addMonitors(*this);
        dictionary_.refuseUnreadKeys();
        describe();
        if (isCheck_)
            return false;
        start();
    }
    if (status_ != Status::running)
        return false;
    stepStart_ = std::chrono::steady_clock::now();
    timer_.emplace(ranks_.profile(), "steps");
    for (const auto& part : parts_)
        part->prepareStep();
    lastStep_ = {clock_, lastLimit_, isStepImplicit_};
    openStep();
    return true;
}

void Simulation::retakeStep()
{
    ++rejectedSteps_;
    clock_ = lastStep_.clock;
    openStep();
}

void Simulation::describe() const
{
    double bytesPerCell = 0;
    for (const auto& part : parts_)
    {
        part->describe(log_);
        bytesPerCell += part->bytesPerCell();
    }
    constexpr double libraryBytes = 200e6;
    const double cells = cellCountOf(outputs_);
    log_.note(fmt::format("memory       about {:.0f} MB on each rank",
                          (libraryBytes + bytesPerCell * cells / ranks_.size()) / 1e6));
    StepLimit limit = lengthened(explicitLimit());
    limit.impose(control_.endTime, "the end time");
    double steps = limit.deltaT > 0 ? std::ceil(control_.endTime / limit.deltaT) : 0;
    steps = std::min(steps, double(control_.maxSteps.value_or(std::numeric_limits<long>::max())));
    log_.note(fmt::format("time step    {:.4g} s, set by {}; about {:.0f} steps to t = {:g} s{}",
                          limit.deltaT, limit.cause, steps, control_.endTime,
                          limit.isImplicit ? ", and more wherever the flow is faster" : ""));
    for (const auto& part : parts_)
        part->warnOfInput(*this);
    warnOfLongRun(*this, limit, steps);
}

void Simulation::start()
{
    const StepLimit first = explicitLimit();
    const double limit = std::min(first.deltaT, first.atStart);
    const double likelyDeltaT = std::isnormal(limit) ? limit : 1;
    for (Observer* observer : observers_)
        observer->seeStart(*this);
    const bool isResumed = checkpoints_ != nullptr &&
                           checkpoints_->load([this](Archive& archive) { keepState(archive); });
    for (auto part = parts_.begin(); !isResumed && part != parts_.end(); ++part)
        (*part)->start(likelyDeltaT);
    measure();
    for (Observer* observer : observers_)
        observer->begin(*this);
    hasBegun_ = true;
    decideStatus();
    if (!isResumed)
        return report(true);
    log_.note(fmt::format("resumed      at t = {:g} s, after {} steps", clock_.time, steps_));
    if (status_ != Status::running)
        conclude(false);
}

void Simulation::decideStatus()
{
    if (checkpoints_ != nullptr && ranks_.any(checkpoints_->isInterrupted()))
        status_ = Status::interrupted;
    if (control_.maxSteps && steps_ >= *control_.maxSteps)
        status_ = Status::maxSteps;
    if (steadyWatch_ && steadyWatch_->isSteady(steps_))
        status_ = Status::steady;
    if (clock_.time >= control_.endTime)
        status_ = Status::endTime;
}

void Simulation::measure()
{
    const Profile::Timer timer = ranks_.time("measures");
    newMeasures_.more.clear();
    for (const auto& part : parts_)
        part->measure(newMeasures_);
    if (!std::isfinite(newMeasures_.maxU + newMeasures_.pMax - newMeasures_.pMin +
                       newMeasures_.volume))
        throw Diverged("the solution is no longer finite");
    measures_ = newMeasures_;
    goodTime_ = clock_.time;
    mostCells_ = std::max(mostCells_, cellCountOf(outputs_));
}

void Simulation::finishStep()
{
    measure();
    ++steps_;
    cellSteps_ += cellCountOf(outputs_);
    implicitSteps_ += isStepImplicit_ ? 1 : 0;
    std::optional<double> change;
    for (auto part = parts_.begin(); steadyWatch_ && part != parts_.end(); ++part)
        change = std::max(change, (*part)->change());
    if (steadyWatch_ && change)
        steadyWatch_->note(*change);
    decideStatus();
    loopTime_ += std::chrono::steady_clock::now() - stepStart_;
    report(reachesStop_);
}

void Simulation::report(bool isWriteTime)
{
    // In intervals: forgives rounding in the time.
    constexpr double slack = 1e-9;
    timer_.reset();
    const Profile::Timer timer = ranks_.time("output");
    for (Observer* observer : observers_)
        observer->record(*this);
    if (isWriteTime)
        writeFields();

    // What only the end of a run writes comes after its checkpoint, so a resumed run lacks it.
    const auto passed = [this](double time)
    { return std::floor(time / control_.checkpointInterval.value_or(INFINITY) + slack); };
    if (checkpoints_ != nullptr &&
        (status_ != Status::running || passed(clock_.time) > passed(clock_.time - clock_.deltaT)))
        checkpoints_->save(steps_, [this](Archive& archive) { keepState(archive); });
    if (status_ != Status::running)
        conclude(isWriteTime);
}

void Simulation::writeFields()
{
    outputs_.visitMesh([](const auto& mesh) { mesh.releaseScratch(); });
    for (const auto& part : parts_)
        part->prepareOutput();
    for (Observer* observer : observers_)
        observer->writeFields(*this);
}

void Simulation::conclude(bool hasWritten)
{
    if (!hasWritten)
        writeFields();
    for (Observer* observer : observers_)
        observer->finish(*this);
}

StepLimit Simulation::explicitLimit() const
{
    const Profile::Timer timer = ranks_.time("choosing the step");
    StepLimit limit;
    for (const auto& part : parts_)
        part->limitStep(limit);
    if (control_.maxDeltaT)
        limit.impose(*control_.maxDeltaT, "maxDeltaT");
    return limit;
}

StepLimit Simulation::lengthened(StepLimit limit) const
{
    const Profile::Timer timer = ranks_.time("choosing the step");
    for (const auto& part : parts_)
        part->lengthenStep(limit);
    if (control_.maxDeltaT)
        limit.impose(*control_.maxDeltaT, "maxDeltaT");
    return limit;
}

void Simulation::refuseCollapse(const StepLimit& limit)
{
    // A step has collapsed if it is this share of the longest, and so many more would be needed.
    constexpr double collapsedShare = 1e-5;
    constexpr double hopelessSteps = 1e8;
    const double deltaT = std::min(limit.deltaT, control_.endTime);
    longestLimit_ = std::max(longestLimit_, deltaT);
    if (deltaT < collapsedShare * longestLimit_ &&
        control_.endTime - clock_.time > hopelessSteps * deltaT)
        throw Diverged(fmt::format(
            "the time step, set by {}, has collapsed to {:.3g} s at a speed of {:.3g} m/s",
            limit.cause, deltaT, measures_.maxU));
}

void Simulation::openStep()
{
    assert(hasBegun_ && clock_.time < control_.endTime);
    // Of the time, so that a stop that was just reached counts as passed.
    constexpr double rounding = 1e-13;
    StepLimit limit = lengthened(explicitLimit());
    isStepImplicit_ = limit.isImplicit;
    if (!limit.isImplicit)
    {
        limit.impose(steps_ > 0 ? fastestGrowth * lastStep_.limit : limit.atStart,
                     "its own growth");
        refuseCollapse(limit);
    }
    lastLimit_ = std::min(limit.deltaT, control_.endTime);

    // Equal steps lead up to the next time to write. The slack forgives rounding.
    constexpr double slack = 1e-9;
    const double interval = control_.writeInterval.value_or(control_.endTime);
    double stop = (std::floor(clock_.time / interval * (1 + rounding)) + 1) * interval;
    if (stop > (1 - slack) * control_.endTime)
        stop = control_.endTime;
    const double stepsLeft = std::ceil((stop - clock_.time) / lastLimit_ * (1 - slack));
    const double deltaT = (stop - clock_.time) / stepsLeft;
    reachesStop_ = stepsLeft == 1;
    // An implicit step leaves a velocity that belongs to its end, as the initial one does.
    const double lag = lastStep_.isImplicit ? 0 : clock_.deltaT;
    midStepClock_ = {clock_.time + deltaT / 2, limit.isImplicit ? deltaT : (lag + deltaT) / 2};
    clock_ = {reachesStop_ ? stop : clock_.time + deltaT, deltaT};
    for (const auto& part : parts_)
        part->beginStep();
}

} // namespace meniscus
