#include <meniscus/io/CheckpointHdf5.hpp>

#include <fmt/core.h>
#include <hdf5.h>

#include <cerrno>
#include <charconv>
#include <utility>

#ifndef H5_HAVE_PARALLEL
#error "Checkpoints need an HDF5 that is built with MPI, such as Debian's libhdf5-openmpi-dev."
#endif

namespace meniscus
{
namespace
{

static_assert(std::is_same_v<hid_t, std::int64_t>);

/// The least that HDF5 can leave free at the start of a file.
constexpr hsize_t userBlockBytes = 512;

/// Keeps HDF5 from printing its errors, and then gives a user's own calls their setting back.
class Silence
{
public:
    Silence()
    {
        H5Eget_auto2(H5E_DEFAULT, &printer_, &data_);
        H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
        errno = 0;
    }
    ~Silence() { H5Eset_auto2(H5E_DEFAULT, printer_, data_); }
    Silence(const Silence&) = delete;
    Silence& operator=(const Silence&) = delete;

private:
    H5E_auto2_t printer_ = nullptr;
    void* data_ = nullptr;
};

/// Owns an identifier. One that stands for a failure makes each call that takes it fail too.
class Handle
{
public:
    explicit Handle(hid_t id) : id_(id) {}
    ~Handle()
    {
        if (id_ >= 0)
            H5Idec_ref(id_);
    }
    Handle(const Handle&) = delete;
    Handle& operator=(const Handle&) = delete;

    operator hid_t() const { return id_; }

private:
    hid_t id_;
};

/// HDF5 takes '/' and "." for paths, and ends a name at a zero.
std::string datasetNameOf(const std::string& array)
{
    std::string name;
    for (const unsigned char letter : array)
        if (letter < ' ' || letter == '/' || letter == '%' || array == ".")
            name += fmt::format("%{:02X}", letter);
        else
            name += char(letter);
    return name;
}

std::string arrayNameOf(std::string_view dataset)
{
    std::string name;
    for (std::size_t at = 0; at < dataset.size(); ++at)
    {
        auto letter = static_cast<unsigned char>(dataset[at]);
        if (letter == '%' && at + 2 < dataset.size())
        {
            std::from_chars(dataset.data() + at + 1, dataset.data() + at + 3, letter, 16);
            at += 2;
        }
        name += char(letter);
    }
    return name;
}

std::string_view bytesOfDataset(hid_t file, const std::string& name, std::string_view bytes)
{
    const Handle dataset(H5Dopen2(file, name.c_str(), H5P_DEFAULT));
    const hssize_t count = H5Sget_simple_extent_npoints(Handle(H5Dget_space(dataset)));
    const haddr_t start = count == 0 ? 0 : H5Dget_offset(dataset);
    if (H5Tequal(Handle(H5Dget_type(dataset)), H5T_IEEE_F64LE) <= 0 || count < 0 ||
        start > bytes.size() || std::size_t(count) > (bytes.size() - start) / sizeof(double))
        throw DamagedCheckpoint(fmt::format("its '{}' is not a plain array of doubles", name));
    return bytes.substr(start, count * sizeof(double));
}

/// The folder of results has its own lock, and some file systems refuse HDF5's.
herr_t doWithoutLocks(hid_t access)
{
    return H5Pset_file_locking(access, false, true);
}

hid_t openToRead(const std::filesystem::path& file)
{
    const Handle access(H5Pcreate(H5P_FILE_ACCESS));
    doWithoutLocks(access);
    return H5Fopen(file.c_str(), H5F_ACC_RDONLY, access);
}

} // namespace

CheckpointArrays arraysOfVersion2(const std::filesystem::path& file, std::string_view bytes)
{
    const Silence silence;
    const Handle opened(openToRead(file));
    std::vector<std::string> names;
    const auto note = [](hid_t, const char* name, const H5L_info_t*, void* list)
    {
        static_cast<std::vector<std::string>*>(list)->emplace_back(name);
        return 0;
    };
    if (H5Literate(opened, H5_INDEX_NAME, H5_ITER_NATIVE, nullptr, note, &names) < 0)
        throw DamagedCheckpoint("HDF5 cannot read it");
    CheckpointArrays arrays;
    for (const std::string& name : names)
        arrays.emplace(arrayNameOf(name), bytesOfDataset(opened, name, bytes));
    return arrays;
}

template <class Result>
Result Hdf5Output::checked(Result result) const
{
    if (result < 0)
        throw RunError(fmt::format("cannot write {}: {}", path_.string(),
                                   errno != 0 ? std::strerror(errno) : "HDF5 has failed"));
    return result;
}

Hdf5Output::Hdf5Output(const Communicator& writers, std::filesystem::path file)
    : path_(std::move(file)), isShared_(writers.size() > 1)
{
    const Silence silence;
    const Handle creation(H5Pcreate(H5P_FILE_CREATE));
    checked(H5Pset_userblock(creation, userBlockBytes));
    checked(H5Pset_obj_track_times(creation, false));

    const Handle access(H5Pcreate(H5P_FILE_ACCESS));
    checked(H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18));
    checked(doWithoutLocks(access));
    // With nothing set aside or held back, the file has no gaps, and a write fails at once.
    checked(H5Pset_meta_block_size(access, 0));
    checked(H5Pset_small_data_block_size(access, 0));
    checked(H5Pset_sieve_buf_size(access, 0));
    if (isShared_)
        checked(H5Pset_fapl_mpio(access, MPI_Comm_f2c(writers.handle()), MPI_INFO_NULL));
    file_ = checked(H5Fcreate(path_.c_str(), H5F_ACC_TRUNC, creation, access));
}

Hdf5Output::~Hdf5Output()
{
    // A rank that fails alone would wait here for the others. MPI's end closes a shared file.
    if (isShared_ || file_ < 0)
        return;
    const Silence silence;
    const Handle file(file_);
    const Handle dataset(dataset_);
}

std::uint64_t Hdf5Output::roomFor(const std::string& name, std::uint64_t count)
{
    // A dataset's header and its place in the index take some 350 bytes.
    constexpr std::uint64_t overhead = 1024;
    return overhead + 2 * datasetNameOf(name).size() + count * sizeof(double);
}

std::uint64_t Hdf5Output::add(const std::string& name, std::uint64_t count)
{
    const Silence silence;
    const Handle last(std::exchange(dataset_, -1));
    const Handle creation(H5Pcreate(H5P_DATASET_CREATE));
    checked(H5Pset_obj_track_times(creation, false));
    checked(H5Pset_alloc_time(creation, H5D_ALLOC_TIME_EARLY));
    checked(H5Pset_fill_time(creation, H5D_FILL_TIME_NEVER));
    const hsize_t size = count;
    dataset_ = checked(H5Dcreate2(file_, datasetNameOf(name).c_str(), H5T_IEEE_F64LE,
                                  Handle(H5Screate_simple(1, &size, nullptr)), H5P_DEFAULT,
                                  creation, H5P_DEFAULT));
    return count == 0 ? 0 : checked(std::int64_t(H5Dget_offset(dataset_)));
}

void Hdf5Output::write(std::uint64_t first, std::span<const double> numbers)
{
    const Silence silence;
    const hsize_t start = first;
    const hsize_t count = numbers.size();
    const Handle inFile(H5Dget_space(dataset_));
    checked(H5Sselect_hyperslab(inFile, H5S_SELECT_SET, &start, nullptr, &count, nullptr));
    const Handle inMemory(H5Screate_simple(1, &count, nullptr));
    checked(H5Dwrite(dataset_, H5T_NATIVE_DOUBLE, inMemory, inFile, H5P_DEFAULT, numbers.data()));
}

std::uint64_t Hdf5Output::length() const
{
    const Silence silence;
    haddr_t end = 0;
    checked(H5Fget_eoa(Handle(openToRead(path_)), &end));
    return end;
}

void Hdf5Output::close()
{
    const Silence silence;
    if (dataset_ >= 0)
        H5Dclose(std::exchange(dataset_, -1));
    if (file_ >= 0)
        checked(H5Fclose(std::exchange(file_, -1)));
}

} // namespace meniscus
