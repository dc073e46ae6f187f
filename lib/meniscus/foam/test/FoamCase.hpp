#pragma once

#include "Checks.hpp"

#include <meniscus/core/Text.hpp>
#include <meniscus/foam/Import.hpp>
#include <meniscus/geometry/shapes/Shape.hpp>

#include <boost/algorithm/string/replace.hpp>

#include <map>

namespace meniscus::testing
{

/// The files of an OpenFOAM case.
struct FoamCase
{
    /// With nothing to replace, it writes the whole file.
    FoamCase& edit(const std::string& name, const std::string& from, const std::string& to)
    {
        BOOST_REQUIRE_MESSAGE(from.empty() || files[name].find(from) != std::string::npos, from);
        files[name] = from.empty() ? to : boost::replace_first_copy(files[name], from, to);
        return *this;
    }

    FoamCase& move(const std::string& name, const std::string& to)
    {
        files[to] = files.at(name);
        return remove(name);
    }

    FoamCase& remove(const std::string& name)
    {
        BOOST_REQUIRE(files.erase(name) == 1);
        return *this;
    }

    void writeTo(const std::filesystem::path& folder) const
    {
        for (const auto& [name, text] : files)
        {
            create_directories((folder / name).parent_path());
            const bool isBare = name.starts_with("All") || text.starts_with("FoamFile");
            std::ofstream(folder / name, std::ios::binary)
                << (isBare ? "" : "FoamFile { version 2.0; }\n") << text;
        }
    }

    foam::Imported import() const
    {
        const TemporaryFolder folder;
        writeTo(folder / "");
        return foam::importCase(folder / "");
    }

    std::string dictionary() const { return import().dictionary; }
    std::string ignored() const { return joined(import().ignored, "\n"); }

    std::string warnings() const
    {
        std::string text;
        for (const auto& [where, warning] : import().warnings)
            text += where.text() + ": " + warning + "\n";
        return text;
    }

    std::string refusal() const
    {
        return errorOf([this] { import(); });
    }

    std::map<std::string, std::string> files;
};

/// Half a disc of 1 mm in the middle of the floor of a closed box of 4 by 2 mm.
inline FoamCase dropCase()
{
    return {{{"system/controlDict",
              "application interFoam; startFrom startTime; startTime 0; "
              "endTime 0.1; deltaT 1e-5; writeControl runTime; writeInterval 0.02; "
              "maxCo 0.3; maxDeltaT 0.01;"},
             {"system/blockMeshDict", R"(scale 0.001;
                vertices ((0 0 0) (4 0 0) (4 2 0) (0 2 0) (0 0 0.1) (4 0 0.1) (4 2 0.1) (0 2 0.1));
                blocks (hex (0 1 2 3 4 5 6 7) (32 16 1) simpleGrading (1 1 1));
                boundary (floor { type wall; faces ((0 1 5 4)); }
                          west { type wall; faces ((0 4 7 3)); }
                          east { type wall; faces ((1 2 6 5)); }
                          lid { type wall; faces ((3 7 6 2)); });)"},
             {"system/setFieldsDict", R"(defaultFieldValues (volScalarFieldValue alpha.oil 0);
                regions (cylinderToCell { p1 (0.002 0 -1); p2 (0.002 0 1); radius 0.001;
                                          fieldValues (volScalarFieldValue alpha.oil 1); });)"},
             {"constant/transportProperties", "phases (oil air); sigma 0.05; "
                                              "oil { transportModel Newtonian; nu 1e-4; rho 900; } "
                                              "air { transportModel Newtonian; nu 2e-5; rho 2; }"},
             {"constant/turbulenceProperties", "simulationType laminar;"},
             {"constant/g", "dimensions [0 1 -2 0 0 0 0]; value (0 0 0);"},
             {"0/U", R"(dimensions [0 1 -1 0 0 0 0]; internalField uniform (0 0 0);
                boundaryField { ".*" { type noSlip; } })"},
             {"0/p_rgh", R"(dimensions [1 -1 -2 0 0 0 0]; internalField uniform 0;
                boundaryField { ".*" { type fixedFluxPressure; } })"},
             {"0/alpha.oil", R"(dimensions [0 0 0 0 0 0 0]; internalField uniform 0;
                boundaryField { ".*" { type zeroGradient; }
                floor { type constantAlphaContactAngle; theta0 70; limit gradient; value uniform 0; } })"}}};
}

/// The same, as openfoam.org has it from version 11 on.
inline FoamCase foamRunCase()
{
    return dropCase()
        .edit("system/controlDict", "interFoam;", "foamRun; solver incompressibleVoF;")
        .remove("constant/transportProperties")
        .move("constant/turbulenceProperties", "constant/momentumTransport")
        .edit("constant/phaseProperties", "", "phases (oil air); sigma 0.05;")
        .edit("constant/physicalProperties.oil", "", "viscosityModel constant; nu 1e-4; rho 900;")
        .edit("constant/physicalProperties.air", "", "viscosityModel constant; nu 2e-5; rho 2;")
        .edit("0/alpha.oil", "constantAlphaContactAngle", "contactAngle")
        .edit("0/alpha.oil", "[0 0 0 0 0 0 0]", "[]")
        .move("0/alpha.oil", "0/alpha.oil.orig");
}

/// A hemisphere of 1 mm in a wedge of 2 by 2 mm, whose axis is y.
inline FoamCase wedgeCase()
{
    return dropCase()
        .edit("system/blockMeshDict", "", R"(scale 0.001;
            vertices ((0 0 0) (2 0 -0.04) (2 2 -0.04) (0 2 0) (2 0 0.04) (2 2 0.04));
            blocks (hex (0 1 2 3 0 4 5 3) (24 24 1) simpleGrading (1 1 1));
            boundary (floor { type wall; faces ((0 1 4 0)); }
                      east { type wall; faces ((1 2 5 4)); }
                      lid { type wall; faces ((3 3 5 2)); }
                      back { type wedge; faces ((0 3 2 1)); }
                      front { type wedge; faces ((0 4 5 3)); });)")
        .edit("system/setFieldsDict", "cylinderToCell { p1 (0.002 0 -1); p2 (0.002 0 1);",
              "sphereToCell { centre (0 0 0);");
}

/// The drop, made by setAlphaField.
inline FoamCase cutCase(const std::string& shape =
                            "type cylinder; origin (0.002 0 0); direction (0 0 1); radius 0.001;")
{
    return dropCase()
        .remove("system/setFieldsDict")
        .edit("system/setAlphaFieldDict", "", "field alpha.oil; " + shape);
}

inline FoamCase dynamicCase(const std::string& keys)
{
    return dropCase().edit("0/alpha.oil", "constantAlphaContactAngle; theta0 70;",
                           "dynamicAlphaContactAngle; " + keys);
}

/// Oil to half its height under gravity, with the patches of `open` at a p_rgh of 3.
inline FoamCase tankCase(const std::string& open)
{
    return dropCase()
        .edit("constant/g", "(0 0 0)", "(0 -10 0)")
        .edit("system/setFieldsDict",
              "cylinderToCell { p1 (0.002 0 -1); p2 (0.002 0 1); radius 0.001;",
              "boxToCell { box (0 0 -1) (1 0.001 1);")
        .edit("0/U", "noSlip; }",
              "noSlip; } \"" + open + "\" { type pressureInletOutletVelocity; }")
        .edit("0/p_rgh", "Pressure; }",
              "Pressure; } \"" + open + "\" { type totalPressure; p0 uniform 3; }");
}

/// The drop in two blocks side by side, whose floors are `floor` and `shelf`.
inline FoamCase twoBlockCase()
{
    return dropCase().edit("system/blockMeshDict", "", R"(scale 0.001;
        vertices ((0 0 0) (2 0 0) (2 2 0) (0 2 0) (0 0 1) (2 0 1) (2 2 1) (0 2 1)
                  (4 0 0) (4 2 0) (4 0 1) (4 2 1) (2 0 0) (2 2 0) (2 0 1) (2 2 1));
        blocks (hex (0 1 2 3 4 5 6 7) (16 16 1) simpleGrading (1 1 1)
                hex (1 8 9 2 5 10 11 6) (16 16 1) simpleGrading (1 1 1));
        boundary (floor { type wall; faces ((0 2)); } shelf { type wall; faces ((1 2)); }
                  rest { type wall; faces ((0 0) (0 3) (1 1) (1 3)); });)");
}

/// A channel of 4 by 2 mm over a step, which lacks its lower left block.
inline FoamCase stepCase()
{
    return {
        {{"system/controlDict", "application interFoam; endTime 2; deltaT 0.01; writeControl "
                                "timeStep; writeInterval 50; libs (mine);"},
         {"system/blockMeshDict", R"(scale 0.001; w 4;
            vertices ((1 0 0) ($w 0 0) (0 1 0) (1 1 0) (4 1 0) (0 2 0) (1 2 0) (4 2 0)
                      (1 0 1) ($w 0 1) (0 1 1) (1 1 1) (4 1 1) (0 2 1) (1 2 1) (4 2 1));
            blocks (hex (0 1 4 3 8 9 12 11) (15 10 1) simpleGrading (4 1 1)
                    hex (2 3 6 5 10 11 14 13) (5 10 1) simpleGrading (1 1 1)
                    hex (3 4 7 6 11 12 15 14) zone (15 10 1) simpleGrading (4 1 1));
            edges ();
            boundary (inlet { type patch; faces ((2 5 13 10)); }
                      outlet { type patch; faces ((1 4 12 9) (4 7 15 12)); }
                      lid { type symmetryPlane; faces ((5 6 14 13) (6 7 15 14)); }
                      floor { type wall; faces ((2 3 11 10) (0 3 11 8) (0 1 9 8)); });)"},
         {"constant/transportProperties", R"(phases (oil air); sigma [1 0 -2 0 0 0 0] 0.03;
            oil { transportModel Newtonian; nu nu [0 2 -1 0 0 0 0] 1e-5; rho 900; } air { nu 1e-5; rho 2; })"},
         {"constant/g", "dimensions [0 1 -2 0 0 0 0]; value (0 -10 0);"},
         {"system/setFieldsDict", R"(defaultFieldValues (volScalarFieldValue alpha.oil 0);
            regions (boxToCell { box (0 0 -1) (0.00055 1 1); fieldValues (volScalarFieldValue alpha.oil 1); });)"},
         {"0.orig/U",
          R"(internalField uniform (0 0 0); boundaryField { #includeEtc "caseDicts/setConstraintTypes"
            inlet { type flowRateInletVelocity; volumetricFlowRate constant 2e-7; }
            outlet { type zeroGradient; } wall { type noSlip; } })"},
         {"0.orig/p_rgh",
          R"(boundaryField { outlet { type fixedValue; value uniform 5; } ".*" { type fixedFluxPressure; } })"},
         {"0.orig/alpha.oil.orig",
          R"(internalField uniform 0; boundaryField { inlet { type fixedValue; value uniform 1; }
            outlet { type zeroGradient; } floor { type constantAlphaContactAngle; theta0 40; } })"}}};
}

/// A hemisphere of 1 mm in the middle of the floor of a closed box of 4 by 2 by 3 mm.
inline FoamCase boxCase()
{
    return dropCase()
        .edit("system/blockMeshDict", "", R"(scale 0.001;
            vertices ((0 0 0) (4 0 0) (4 2 0) (0 2 0) (0 0 3) (4 0 3) (4 2 3) (0 2 3));
            blocks (hex (0 1 2 3 4 5 6 7) (16 8 12) simpleGrading (1 1 1));
            boundary (floor { type wall; faces ((0 1 5 4)); } lid { type wall; faces ((3 7 6 2)); }
                      west { type wall; faces ((0 4 7 3)); } east { type wall; faces ((1 2 6 5)); }
                      north { type wall; faces ((0 3 2 1)); }
                      south { type wall; faces ((4 5 6 7)); });)")
        .edit("system/setFieldsDict", "cylinderToCell { p1 (0.002 0 -1); p2 (0.002 0 1);",
              "sphereToCell { centre (0.002 0 0.0015);");
}

/// The channel with the step, 1 mm deep between walls.
inline FoamCase ductCase()
{
    return stepCase()
        .edit("system/blockMeshDict", "(15 10 1) simpleGrading (4", "(15 5 5) simpleGrading (4")
        .edit("system/blockMeshDict", "(15 10 1)", "(15 5 5)")
        .edit("system/blockMeshDict", "(5 10 1)", "(5 5 5)")
        .edit("system/blockMeshDict", "edges ();", "defaultPatch { name panes; type wall; }")
        .edit("0.orig/U", "#includeEtc \"caseDicts/setConstraintTypes\"", "")
        .edit("0.orig/alpha.oil.orig", "floor {", "panes { type zeroGradient; } floor {");
}

} // namespace meniscus::testing
