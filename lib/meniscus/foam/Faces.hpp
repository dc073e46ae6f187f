#pragma once

#include <meniscus/foam/Meshes.hpp>

// What the conditions ask of a patch's faces, in the plane and in space.
namespace meniscus::foam
{

/// It points into the fluid, and is as long as the face is large.
Point inwardOf(const FaceOf<2>& edge);
Vector<3> inwardOf(const FaceOf<3>& face);

/// In OpenFOAM's mesh, in square metres.
double areaOf(const BlockMesh& mesh, const FaceOf<2>& edge);
double areaOf(const BoxMesh& mesh, const FaceOf<3>& face);

/// The first and the last are opposite.
std::vector<Point> cornersOf(const FaceOf<2>& edge);
std::vector<Vector<3>> cornersOf(const FaceOf<3>& face);

/// Points that are spread evenly over it, just within the fluid.
std::vector<Point> samplesOf(const FaceOf<2>& edge);
std::vector<Vector<3>> samplesOf(const FaceOf<3>& face);

bool isLevel(const Faces<2>& edges, const Point& gravity);
bool isLevel(const Faces<3>& faces, const Vector<3>& gravity);

bool entersThrough(const Faces<2>& edges, const Point& velocity);
bool entersThrough(const Faces<3>& faces, const Vector<3>& velocity);

/// Whether a shift along one axis takes some to the others.
bool areOpposite(const BlockMesh& mesh, const Faces<2>& some, const Faces<2>& others);
bool areOpposite(const BoxMesh& mesh, const Faces<3>& some, const Faces<3>& others);

} // namespace meniscus::foam
