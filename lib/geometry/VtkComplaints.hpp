#pragma once

#include <vtkAlgorithm.h>
#include <vtkCommand.h>
#include <vtkExecutive.h>
#include <vtkNew.h>

#include <string>

namespace meniscus
{

/// Keeps a VTK reader's first error, which it would else print and pass over.
class VtkComplaints final : public vtkCommand
{
public:
    static VtkComplaints* New() { return new VtkComplaints; }

    /// Runs the reader. Empty if all went well.
    static std::string of(vtkAlgorithm& reader)
    {
        const vtkNew<VtkComplaints> complaints;
        for (vtkObject* speaker : std::initializer_list<vtkObject*>{&reader, reader.GetExecutive()})
            for (const unsigned long event : {ErrorEvent, WarningEvent})
                speaker->AddObserver(event, complaints);
        reader.Update();
        if (complaints->first_.empty() && reader.GetErrorCode() != 0)
            return "it is damaged or cut short";
        return complaints->first_;
    }

    void Execute(vtkObject* /*caller*/, unsigned long event, void* text) override
    {
        if (event != ErrorEvent || !first_.empty())
            return;
        // What comes first is a place in VTK's source, and the reader's address.
        first_ = static_cast<const char*>(text);
        if (const std::size_t start = first_.find("): "); start != std::string::npos)
            first_.erase(0, start + 3);
        first_.erase(first_.find_last_not_of(" .\n") + 1);
    }

private:
    std::string first_;
};

} // namespace meniscus
