#pragma once

#include <meniscus/field/Archive.hpp>

namespace meniscus
{

/// Nested lists as one array of an archive, either way.
class Packer
{
public:
    Packer(Archive& archive, std::string name) : archive_(archive), name_(std::move(name))
    {
        if (archive.isLoading())
            archive.keep(name_, numbers_);
    }

    template <class Number>
    void number(Number& value)
    {
        if (!archive_.isLoading())
            numbers_.push_back(double(value));
        else if (next_ < numbers_.size())
            value = archive_.converted<Number>(numbers_[next_++], name_);
        else
            archive_.refuse(name_);
    }

    template <class Item>
    std::vector<Item>& sized(std::vector<Item>& items)
    {
        long size = std::ssize(items);
        number(size);
        if (archive_.isLoading() && (size < 0 || size > std::ssize(numbers_)))
            archive_.refuse(name_);
        items.resize(size);
        return items;
    }

    void finish()
    {
        if (!archive_.isLoading())
            archive_.keep(name_, numbers_);
    }

private:
    Archive& archive_;
    std::string name_;
    std::vector<double> numbers_;
    std::size_t next_ = 0;
};

} // namespace meniscus
