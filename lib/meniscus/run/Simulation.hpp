#pragma once

#include <meniscus/core/Clock.hpp>
#include <meniscus/field/Archive.hpp>
#include <meniscus/run/Control.hpp>
#include <meniscus/run/Outputs.hpp>
#include <meniscus/run/Part.hpp>

#include <chrono>

namespace meniscus
{

class Simulation;

/// A solver: it adds its parts to the simulation, and then loops while `advance` allows.
struct Application
{
    static constexpr std::string_view family = "application";
    using Factory = void (*)(Simulation&);
};

/// Follows a run, to write or to show it. All calls but `fail` are collective.
class Observer
{
public:
    virtual ~Observer() = default;

    /// The case's own first state, also of a run that is resumed. Nothing may be written yet.
    virtual void seeStart(const Simulation& /*run*/) {}
    /// As Part::keep. A run that is resumed loads before it begins.
    virtual void keep(const Simulation& /*run*/, Archive& /*archive*/) {}
    /// The input has been accepted.
    virtual void begin(const Simulation& /*run*/) {}
    /// At the start and after every step, once in a run however often it is resumed.
    virtual void record(const Simulation& /*run*/) {}
    /// At the start, the end and every `writeInterval`.
    virtual void writeFields(const Simulation& /*run*/) {}
    virtual void finish(const Simulation& /*run*/) {}
    virtual void fail(const Simulation& /*run*/, const std::string& /*cause*/) {}
};

/// Where a run's state is kept. The calls are collective.
class Checkpoints
{
public:
    using State = std::function<void(Archive&)>;

    virtual ~Checkpoints() = default;
    /// False if the run is to start afresh.
    virtual bool load(const State& state) = 0;
    virtual void save(long step, const State& state) = 0;
    /// Whether this rank has been asked to stop. Not collective.
    virtual bool isInterrupted() const = 0;
};

/// Loads what the case names in `libs`. Throws InputError.
void loadLibrariesOf(const Dictionary& dictionary);

/// One case: its parts, its time loop, and the reasons that it stops for.
class Simulation
{
public:
    enum class Status
    {
        running,
        endTime,
        steady,
        maxSteps,
        interrupted,
        failed
    };

    Simulation(Dictionary dictionary, const Communicator& ranks, Log log = {});
    ~Simulation();
    Simulation(const Simulation&) = delete;
    Simulation& operator=(const Simulation&) = delete;

    /// Sets the case up, logs what it would do, and takes no step. Throws InputError.
    void check();
    /// Throws InputError before any observer has begun, and RunError after that. Without an
    /// `application`, it is the one that the dictionary names.
    void run(std::vector<Observer*> observers = {}, Application::Factory application = nullptr,
             Checkpoints* checkpoints = nullptr);

    /// Builds `P(*this, arguments...)`, which lives as long as the simulation.
    template <class P, class... Arguments>
    P& add(Arguments&&... arguments)
    {
        auto part = std::make_unique<P>(*this, std::forward<Arguments>(arguments)...);
        P& added = *part;
        parts_.push_back(std::move(part));
        return added;
    }

    /// The first part that is a `P`, or null.
    template <class P>
    const P* find() const
    {
        for (const auto& part : parts_)
            if (const auto* found = dynamic_cast<const P*>(part.get()))
                return found;
        return nullptr;
    }

    /// Adds a column to the history. All ranks call `value`, at the start and after every step.
    void record(const std::string& column, std::function<double()> value);

    /// Has checkpoints hold state of your own: `state` calls Archive::keep for each thing.
    void keep(Checkpoints::State state);

    /// Has the parts save their state, but for fields, calls `change`, and has them load it again.
    void keepStateThrough(const std::function<void()>& change);

    /// Ends the last step and opens the next; false when the run is over. All input must have
    /// been read before the first call.
    bool advance();
    /// Gives up the open step, which must have changed nothing, and opens another from the same
    /// time, within the limits that the parts set now.
    void retakeStep();

    const Dictionary& dictionary() const { return dictionary_; }
    const Communicator& ranks() const { return ranks_; }
    const Log& log() const { return log_; }
    const Control& control() const { return control_; }
    /// The entry of `solvers` for a field.
    Dictionary solverSettings(std::string_view field) const;

    const Clock& clock() const { return clock_; }
    /// For a field that is staggered in time: its steps end in the middles of the clock's.
    const Clock& midStepClock() const { return midStepClock_; }
    long steps() const { return steps_; }
    /// Whether the open step, or else the last one, takes surface tension implicitly.
    bool isStepImplicit() const { return isStepImplicit_; }
    /// Those of `steps` that were implicit, and those beyond `steps` that were given up.
    long implicitSteps() const { return implicitSteps_; }
    long rejectedSteps() const { return rejectedSteps_; }
    /// The most cells that the mesh has had at the end of a step, and their sum over all steps.
    double mostCells() const { return mostCells_; }
    double cellSteps() const { return cellSteps_; }
    Status status() const { return status_; }
    std::string_view statusName() const;
    /// The time spent in steps, without start-up and output.
    double loopSeconds() const { return loopTime_.count(); }
    /// As of the last whole step.
    double measuredTime() const { return goodTime_; }
    const Measures& measures() const { return measures_; }

    Outputs& outputs() { return outputs_; }
    const Outputs& outputs() const { return outputs_; }

private:
    Application::Factory chosenApplication() const;
    void describe() const;
    void start();
    void finishStep();
    void measure();
    void decideStatus();
    void report(bool isWriteTime);
    void writeFields();
    void conclude(bool hasWritten);
    void keepState(Archive& archive);
    void openStep();
    StepLimit explicitLimit() const;
    StepLimit lengthened(StepLimit limit) const;
    void refuseCollapse(const StepLimit& limit);
    [[noreturn]] void fail(const std::string& cause);
    void writeLastGoodState();

    Dictionary dictionary_;
    Communicator ranks_;
    Log log_;
    Control control_;
    std::vector<std::unique_ptr<Part>> parts_;
    std::vector<Observer*> observers_;
    Checkpoints* checkpoints_ = nullptr;
    Outputs outputs_;

    bool isCheck_ = false;
    bool hasBegun_ = false;
    Status status_ = Status::running;
    Clock clock_;
    Clock midStepClock_;
    long steps_ = 0;
    long implicitSteps_ = 0;
    long rejectedSteps_ = 0;
    double mostCells_ = 0;
    double cellSteps_ = 0;
    bool isStepImplicit_ = false;
    /// What the last whole step left, from which the next is opened.
    struct
    {
        Clock clock;
        double limit = 0;
        bool isImplicit = false;
    } lastStep_;
    bool reachesStop_ = false;
    double lastLimit_ = 0;
    double longestLimit_ = 0;
    std::optional<SteadyWatch> steadyWatch_;
    Measures measures_;
    Measures newMeasures_;
    /// The time of the last whole step.
    double goodTime_ = 0;
    /// Of the stage that the run is in: set-up, or a step.
    std::optional<Profile::Timer> timer_;
    std::chrono::steady_clock::time_point stepStart_;
    std::chrono::duration<double> loopTime_{};
};

} // namespace meniscus
