#pragma once

#include <meniscus/run/Outputs.hpp>
#include <meniscus/study/Slice.hpp>

#include <nlohmann/json_fwd.hpp>

namespace meniscus
{

class Packer;

/// A field's means over square blocks of cells, rounded and packed, so that its size is bounded on
/// any mesh. report/heatmap.js unpacks it. To make one is collective, and the root rank gets it.
struct Heatmap
{
    /// Empty if the application has no such field.
    static Heatmap ofSpeed(const Outputs& outputs);
    static Heatmap ofPressure(const Outputs& outputs);
    /// Shares from 0 to 1, for outlines that are too long to be drawn cell by cell.
    static Heatmap ofFirstPhase(const Interface& interface);
    static Heatmap ofFluid(const Mesh<2>& mesh);

    /// The same four in a slice of a 3-D mesh.
    static Heatmap ofSpeed(const Outputs& outputs, const Slice& slice);
    static Heatmap ofPressure(const Outputs& outputs, const Slice& slice);
    static Heatmap ofFirstPhase(const Outputs& outputs, const Slice& slice);
    static Heatmap ofFluid(const Mesh<3>& mesh, const Slice& slice);

    void keep(Packer& packer);
    /// Null if it is empty.
    nlohmann::ordered_json data() const;

    /// Cells along a block's side, and blocks along x and y.
    int block = 0;
    Coordinates<2> size{};
    /// What the levels 0 and `topLevel` stand for.
    double low = 0;
    double high = 0;
    int topLevel = 0;
    /// Row by row, each level is guessed as left + below - below left. Exponential Golomb codes
    /// then give, in turn, how many guesses are right and how far off the next is. 30 bits a word.
    std::vector<int> words{};
};

} // namespace meniscus
