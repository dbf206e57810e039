// SPDX-License-Identifier: GPL-2.0-or-later

// MATLAB's MAT-files, of version 5 to 7.3, through matio.

#include "bd-ris-file.h"
#include "bd-ris-matrix-formats.h"
#include "bd-ris-text.h"

#ifdef BD_RIS_HAVE_MATIO
#include <algorithm>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <matio.h>
#include <memory>
#include <unistd.h>
#endif

namespace ns3::bdris::detail
{

#ifdef BD_RIS_HAVE_MATIO

namespace
{

using MatFile = std::unique_ptr<mat_t, int (*)(mat_t*)>;
using MatVariable = std::shared_ptr<matvar_t>;

/// The first complaint of matio's since StartListening(). It reports some faults in no other way.
thread_local std::string g_complaint;

void
StartListening()
{
    g_complaint.clear();
    Mat_LogInitFunc("bd-ris", [](int level, auto* message) { // const in later releases
        constexpr int FAULT = 1 | 2;                         // its levels of error and of critical
        if (g_complaint.empty() && (level & FAULT) != 0)
        {
            g_complaint = Printable(Trim(message));
        }
    });
}

void
RequireSound(bool condition, const std::string& file)
{
    if (!condition || !g_complaint.empty())
    {
        throw Error(file,
                    ": the MAT-file is damaged or cut short",
                    g_complaint.empty() ? "" : ": ",
                    g_complaint);
    }
}

/// A private file that is removed with this object. matio opens files by name, and no pipes.
class TemporaryFile
{
  public:
    /// \param content what it starts with \param file the user's, for messages
    TemporaryFile(std::string_view content, const std::string& file)
    {
        std::error_code error;
        const std::filesystem::path folder = std::filesystem::temp_directory_path(error);
        m_path = ((error ? "/tmp" : folder) / "bd-ris-XXXXXX").string();
        const int descriptor = mkstemp(m_path.data());
        ssize_t count = descriptor < 0 ? -1 : 0;
        while (count >= 0 && !content.empty())
        {
            count = write(descriptor, content.data(), content.size());
            content.remove_prefix(std::max<ssize_t>(count, 0));
        }
        const int cause = errno;
        if (descriptor >= 0)
        {
            close(descriptor);
        }
        if (count < 0)
        {
            unlink(descriptor < 0 ? "" : m_path.c_str());
            throw Error(file,
                        ": cannot write its temporary copy ",
                        m_path,
                        ": ",
                        std::strerror(cause));
        }
    }

    TemporaryFile(const TemporaryFile&) = delete;
    TemporaryFile& operator=(const TemporaryFile&) = delete;

    ~TemporaryFile()
    {
        unlink(m_path.c_str());
    }

    const std::string& GetPath() const
    {
        return m_path;
    }

  private:
    std::string m_path;
};

template <typename Number>
double
ReadNumber(const void* numbers, size_t index)
{
    return static_cast<double>(static_cast<const Number*>(numbers)[index]);
}

/// How the numbers of one of MATLAB's classes lie in memory.
struct NumberClass
{
    matio_classes id;
    size_t size;
    double (*read)(const void*, size_t);
};

/// \return the class of \p variable, or nullptr if it is not a dense array of numbers
const NumberClass*
FindClass(const matvar_t& variable)
{
    static constexpr NumberClass CLASSES[] = {{MAT_C_DOUBLE, 8, ReadNumber<double>},
                                              {MAT_C_SINGLE, 4, ReadNumber<float>},
                                              {MAT_C_INT8, 1, ReadNumber<int8_t>},
                                              {MAT_C_UINT8, 1, ReadNumber<uint8_t>},
                                              {MAT_C_INT16, 2, ReadNumber<int16_t>},
                                              {MAT_C_UINT16, 2, ReadNumber<uint16_t>},
                                              {MAT_C_INT32, 4, ReadNumber<int32_t>},
                                              {MAT_C_UINT32, 4, ReadNumber<uint32_t>},
                                              {MAT_C_INT64, 8, ReadNumber<int64_t>},
                                              {MAT_C_UINT64, 8, ReadNumber<uint64_t>}};
    for (const NumberClass& each : CLASSES)
    {
        if (each.id == variable.class_type && variable.dims != nullptr)
        {
            return &each;
        }
    }
    return nullptr;
}

} // namespace

StoredArray
ParseMat(std::string_view bytes, const std::string& file, const MatrixOptions& options)
{
    StartListening();
    const TemporaryFile copy(bytes, file);
    const MatFile mat(Mat_Open(copy.GetPath().c_str(), MAT_ACC_RDONLY), Mat_Close);
    RequireSound(mat != nullptr, file);

    std::vector<MatVariable> found;
    std::vector<StoredVariable> variables;
    while (matvar_t* next = Mat_VarReadNextInfo(mat.get()))
    {
        const MatVariable variable(next, Mat_VarFree);
        if (variable->name == nullptr || variable->name[0] == '\0') // MATLAB's own bookkeeping
        {
            continue;
        }
        found.push_back(variable);
        variables.push_back({variable->name, {}});
        if (FindClass(*variable) != nullptr)
        {
            variables.back().shape.emplace(variable->dims, variable->dims + variable->rank);
        }
    }
    // matio complains of some classes that it does not know, which do no harm to another variable.
    const auto asked = [&options](const StoredVariable& each) {
        return each.name == options.variable;
    };
    if (std::any_of(variables.begin(), variables.end(), asked))
    {
        g_complaint.clear();
    }
    RequireSound(true, file);

    const size_t chosen = ChooseVariable(variables, file, options);
    const MatVariable variable = found[chosen];
    const NumberClass& numbers = *FindClass(*variable);
    StoredArray array{variables[chosen].name, *variables[chosen].shape, true, {}};
    const size_t parts = variable->isComplex != 0 ? 2 : 1;
    const uint64_t entries =
        CountEntries(array.shape, MAX_FILE_BYTES / (parts * numbers.size), file);
    const int status = Mat_VarReadDataAll(mat.get(), variable.get());
    RequireSound(status == 0 && variable->data != nullptr &&
                     variable->nbytes == entries * numbers.size,
                 file);
    array.entry = [variable, read = numbers.read](size_t index) {
        if (variable->isComplex == 0)
        {
            return Complex(read(variable->data, index));
        }
        const auto& split = *static_cast<const mat_complex_split_t*>(variable->data);
        return Complex(read(split.Re, index), read(split.Im, index));
    };
    return array;
}

std::string
FormatMat(const CMatrix& matrix, const std::string& variable, const std::string& file)
{
    constexpr std::string_view LETTERS = "abcdefghijklmnopqrstuvwxyz";
    const std::string name = Lower(variable);
    if (name.find_first_of(LETTERS) != 0 || name.size() > 63 ||
        name.find_first_not_of(std::string(LETTERS) + "0123456789_") != std::string::npos)
    {
        throw Error(file, ": not written: ", Quote(variable), " is not a name that MATLAB allows");
    }
    StartListening();
    RMatrix real = matrix.real();
    RMatrix imaginary = matrix.imag();
    mat_complex_split_t split{real.data(), imaginary.data()};
    size_t shape[] = {static_cast<size_t>(matrix.rows()), static_cast<size_t>(matrix.cols())};
    const std::unique_ptr<matvar_t, void (*)(matvar_t*)> array(
        Mat_VarCreate(variable.c_str(),
                      MAT_C_DOUBLE,
                      MAT_T_DOUBLE,
                      2,
                      shape,
                      &split,
                      MAT_F_COMPLEX | MAT_F_DONT_COPY_DATA),
        Mat_VarFree);
    const TemporaryFile draft("", file);
    // matio's own header has the date, and would make every file differ.
    MatFile mat(
        Mat_CreateVer(draft.GetPath().c_str(), "MATLAB 5.0 MAT-file, from bd-ris", MAT_FT_MAT5),
        Mat_Close);
    const bool done =
        array && mat && Mat_VarWrite(mat.get(), array.get(), MAT_COMPRESSION_NONE) == 0;
    mat.reset();
    std::string bytes = ReadBytes(draft.GetPath());
    if (!done || bytes.size() < 128 + matrix.size() * sizeof(Complex))
    {
        throw Error(file, ": cannot write its temporary copy ", draft.GetPath());
    }
    CheckMatSizes(bytes, file);
    return bytes;
}

#else

namespace
{

[[noreturn]] void
RefuseWithoutMatio(const std::string& file)
{
    throw Error(file,
                ": MAT-files need matio, and bd-ris was built without it; install the package "
                "libmatio-dev and build again");
}

} // namespace

StoredArray
ParseMat(std::string_view, const std::string& file, const MatrixOptions&)
{
    RefuseWithoutMatio(file);
}

std::string
FormatMat(const CMatrix&, const std::string&, const std::string& file)
{
    RefuseWithoutMatio(file);
}

#endif

} // namespace ns3::bdris::detail
