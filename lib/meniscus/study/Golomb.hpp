#pragma once

#include <bit>
#include <cstdint>
#include <string>
#include <vector>

namespace meniscus
{

constexpr int bitsPerLetter = 6;
constexpr int bitsPerWord = 5 * bitsPerLetter;

/// Packs numbers as exponential Golomb codes, in which small ones are short.
class GolombWriter
{
public:
    void put(unsigned number)
    {
        // As many zeros as the number has bits after its first, and then the number.
        const auto width = int(std::bit_width(number + 1));
        putBits(0, width - 1);
        putBits(number + 1, width);
    }

    std::vector<int> finished()
    {
        putBits(0, bitsPerWord - 1);
        return std::move(words_);
    }

private:
    void putBits(unsigned bits, int count)
    {
        waiting_ = waiting_ << count | bits;
        if ((waitingCount_ += count) < bitsPerWord)
            return;
        waitingCount_ -= bitsPerWord;
        words_.push_back(int((waiting_ >> waitingCount_) % (1U << bitsPerWord)));
    }

    std::vector<int> words_;
    std::uint64_t waiting_ = 0;
    int waitingCount_ = 0;
};

/// The words as text, which `golombReader` of report/heatmap.js reads.
inline std::string lettersOf(const std::vector<int>& words)
{
    constexpr std::string_view letters =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::string code;
    for (const int word : words)
        for (int shift = bitsPerWord - bitsPerLetter; shift >= 0; shift -= bitsPerLetter)
            code += letters[(unsigned(word) >> shift) % letters.size()];
    return code;
}

} // namespace meniscus
