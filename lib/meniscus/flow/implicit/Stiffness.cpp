#include <meniscus/flow/implicit/Stiffness.hpp>

#include <Eigen/SparseCholesky>

namespace meniscus
{
namespace
{

using Matrix = Eigen::SparseMatrix<double>;
using Triplets = std::vector<Eigen::Triplet<double>>;

Matrix matrixOf(const Triplets& entries, Eigen::Index size)
{
    Matrix matrix(size, size);
    matrix.setFromTriplets(entries.begin(), entries.end());
    return matrix;
}

/// The curvatures scatter after a step, and their squares would add that up.
std::vector<double> smoothedCurvatures(const Menisci& menisci, int k)
{
    constexpr int passes = 10;
    std::vector<double> values;
    for (const Menisci::Element& element : menisci.elements())
        values.push_back(element.curvatures[k]);
    for (int pass = 0; pass < passes; ++pass)
    {
        std::vector<double> sums = values;
        std::vector<double> counts(values.size(), 1);
        for (const Menisci::Link& link : menisci.links())
            for (const auto& [own, other] : {std::pair(link.from, link.to), {link.to, link.from}})
            {
                sums[own] += values[other];
                ++counts[own];
            }
        std::ranges::transform(sums, counts, values.begin(), std::divides());
    }
    return values;
}

/// How fast the interface's direction at the wall must turn as the line advances, in radians a
/// cell. Infinite if the line is held. If it `hastens`, the advance adds to its speed too.
double turnOf(const ContactLine& line, const Wetting& wetting, const Stiffness::Conditions& at,
              bool hastens)
{
    // In cells: what a line may move in a step.
    constexpr double stride = 0.25;
    // In radians. An angle this near to a limit is at it.
    constexpr double atLimit = 1e-6;
    const double time = at.clock.time;
    const AngleLaw::Limits resting = wetting.limitsOf(line, time - at.clock.deltaT);
    if (line.isAtCorner ||
        (line.angle > resting.receding + atLimit && line.angle < resting.advancing - atLimit))
        return std::numeric_limits<double>::infinity();
    const auto angleAfter = [&](double shift)
    {
        const AngleLaw::Limits limits = wetting.limitsOf(
            line, time, shift, line.speed + (hastens ? shift * at.spacing / at.clock.deltaT : 0));
        return 2 * line.angle > resting.receding + resting.advancing ? limits.advancing
                                                                     : limits.receding;
    };
    return line.wallCurvature + (angleAfter(stride) - angleAfter(-stride)) / (2 * stride);
}

/// What a contact line adds to the element whose middle is `distance` from it.
double endStiffness(double curvature, double angle, double turn, double distance)
{
    // In cells, and in the growth of a displacement from the element to the wall.
    constexpr double leastDistance = 0.2;
    constexpr double leastShare = 0.5;
    distance = std::max(distance, leastDistance);
    if (std::isinf(turn))
        return 1 / distance;
    const double q = (curvature * std::cos(angle) - turn) /
                     std::max(std::abs(std::sin(angle)), std::sin(AngleLaw::smallest));
    return -q / std::max(leastShare, 1 - q * distance);
}

/// What to add to all of a chain's eigenvalues. It makes the lowest mode neutral, but adds no more
/// than the stiffness at a fixed volume: that mode moves a drop, whose volume cannot change anyway.
/// `volumes` is what each unknown adds to the volume.
double shiftFor(const Matrix& matrix, const Eigen::VectorXd& volumes)
{
    // Shifts are of the order of squared curvatures, which this bounds with room to spare.
    constexpr double largest = 16;
    constexpr int bisections = 52;
    Eigen::SimplicialLDLT<Matrix> factors;
    factors.analyzePattern(matrix);
    const auto hasModeBelow = [&](double value, bool keepsVolume)
    {
        factors.setShift(-value).factorize(matrix);
        if (factors.info() != Eigen::Success)
            return true;
        const auto count = (factors.vectorD().array() < 0).count();
        return count == 1 && keepsVolume ? volumes.dot(factors.solve(volumes)) > 0 : count > 0;
    };
    if (!hasModeBelow(0, false))
        return 0;
    const auto lowest = [&](bool keepsVolume)
    {
        double low = -largest;
        double high = largest;
        for (int step = 0; step < bisections; ++step)
            (hasModeBelow((low + high) / 2, keepsVolume) ? high : low) = (low + high) / 2;
        return low;
    };
    return std::min(-lowest(false), std::abs(lowest(true)));
}

/// For each element, its chain's shift.
Eigen::VectorXd shiftsFor(const Menisci& menisci, const Matrix& energy,
                          const Eigen::VectorXd& areas)
{
    Eigen::VectorXd shifts(areas.size());
    for (const std::vector<int>& chain : menisci.chains())
    {
        const Eigen::VectorXd roots = areas(chain).cwiseSqrt();
        Triplets entries;
        for (int column = 0; column < std::ssize(chain); ++column)
            for (Matrix::InnerIterator entry(energy, chain[column]); entry; ++entry)
            {
                const auto row = std::ranges::lower_bound(chain, entry.row()) - chain.begin();
                entries.emplace_back(row, column, entry.value() / (roots[row] * roots[column]));
            }
        shifts(chain).setConstant(shiftFor(matrixOf(entries, roots.size()), roots));
    }
    return shifts;
}

/// Takes displacements to those less the slides that they hold. A slide is measured at the one or
/// two elements that it moves most, which keeps the matrix sparse.
Matrix withoutSlides(const Menisci& menisci, std::span<const Slide> slides)
{
    Triplets entries;
    for (int k = 0; k < std::ssize(menisci.elements()); ++k)
        entries.emplace_back(k, k, 1);
    for (const Slide& slide : slides)
    {
        const std::vector<int>& chain = menisci.chains()[slide.chain];
        Eigen::MatrixXd modes(chain.size(), slide.modes.size());
        for (int way = 0; way < modes.cols(); ++way)
            std::ranges::copy(slide.modes[way], modes.col(way).begin());
        std::vector<int> gauges(modes.cols());
        for (int way = 0; way < modes.cols(); ++way)
        {
            modes.col(way).cwiseAbs().maxCoeff(&gauges[way]);
            modes.col(way) /= double(modes(gauges[way], way));
            for (int other = 0; other < modes.cols(); ++other)
                if (other != way)
                    modes.col(other) -= double(modes(gauges[way], other)) * modes.col(way);
        }
        for (int way = 0; way < modes.cols(); ++way)
            for (int k = 0; k < modes.rows(); ++k)
                entries.emplace_back(chain[k], chain[gauges[way]], -modes(k, way));
    }
    return matrixOf(entries, std::ssize(menisci.elements()));
}

} // namespace

Stiffness::Stiffness(const Menisci& menisci, const Wetting& wetting, const Conditions& conditions)
{
    const auto& elements = menisci.elements();
    const auto count = std::ssize(elements);
    if (count == 0)
        return;
    // In cells. No step that stands moves a line further.
    constexpr double longestMove = 0.5;
    reliefs_.resize(count);
    const std::array curvatures{smoothedCurvatures(menisci, 0), smoothedCurvatures(menisci, 1)};
    // Of the interface's own shape on plane walls; of gravity, and of walls that hold it.
    Triplets ofShape;
    Triplets ofSurroundings;
    Triplets ofFriction;
    Eigen::VectorXd areas(count);
    for (int k = 0; k < count; ++k)
    {
        const double area = areas[k] = elements[k].area;
        ofShape.emplace_back(k, k, -area * (square(curvatures[0][k]) + square(curvatures[1][k])));
        ofSurroundings.emplace_back(k, k, -dot(conditions.buoyancy, elements[k].normal) * area);
        ofFriction.emplace_back(k, k, area * conditions.friction[k]);
    }
    for (const auto& [from, to, distance] : menisci.links())
    {
        const double weight = (elements[from].ring + elements[to].ring) / (2 * distance);
        ofShape.insert(
            ofShape.end(),
            {{from, from, weight}, {to, to, weight}, {from, to, -weight}, {to, from, -weight}});
    }
    for (const ContactLine& line : wetting.lines())
        if (const auto end = menisci.endAt(line))
        {
            const int k = end->first;
            const auto stiffnessAt = [&](double turn) {
                return elements[k].ring *
                       endStiffness(curvatures[0][k], line.angle, turn, end->second);
            };
            ofShape.emplace_back(k, k, stiffnessAt(0));
            const double whole = stiffnessAt(turnOf(line, wetting, conditions, true));
            ofSurroundings.emplace_back(k, k, whole - stiffnessAt(0));
            const double usualMove =
                line.speed * conditions.clock.deltaT / conditions.spacing * std::sin(line.angle);
            reliefs_[k] += (whole - stiffnessAt(turnOf(line, wetting, conditions, false))) *
                           std::clamp(usualMove, -longestMove, longestMove) / areas[k];
        }

    const Matrix free = withoutSlides(menisci, conditions.slides);
    const auto deforming = [&](const Triplets& entries) -> Matrix
    { return free.transpose() * matrixOf(entries, count) * free; };
    Matrix energy = deforming(ofShape) + matrixOf(ofSurroundings, count);
    energy.diagonal() += areas.cwiseProduct(shiftsFor(menisci, energy, areas));
    energy += deforming(ofFriction);
    for (int column = 0; column < count; ++column)
        for (Matrix::InnerIterator entry(energy, column); entry; ++entry)
            entries_.push_back(
                {int(entry.row()), column, entry.value() / (areas[entry.row()] * areas[column])});
}

} // namespace meniscus
