#pragma once

namespace meniscus
{

/// A drop at rest without gravity: a circular or a spherical cap.
struct ExactDrop
{
    enum class Kind
    {
        circular,
        spherical
    };

    /// `size` is the area of a circular cap, and the volume of a spherical one. `wallCurvature` is
    /// one over the wall's radius: positive on a cylinder or ball, zero on a plane and negative in
    /// a bowl.
    ExactDrop(double size, double degrees, double wallCurvature = 0, Kind kind = Kind::circular);

    double radius;
    /// Of the cap's centre, over the middle of the wetted wall.
    double height;
    /// Half the length of the wetted wall.
    double halfBase;
};

} // namespace meniscus
