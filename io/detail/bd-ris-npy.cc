// SPDX-License-Identifier: GPL-2.0-or-later

// A .npy file is NPY_MAGIC, two bytes of version, the header's length, the header (a Python dict
// with the keys descr, fortran_order and shape), and the entries with nothing between them. A .npz
// file is a zip archive of these.

#include "bd-ris-compression.h"
#include "bd-ris-matrix-formats.h"
#include "bd-ris-text.h"

#include "ns3/bd-ris-error.h"

#include <cstring>
#include <memory>

namespace ns3::bdris::detail
{
namespace
{

/// The type of an entry, as in '<c16'.
struct Type
{
    bool bigEndian;
    char kind;
    size_t size;

    /// \return a real entry, or one part of a complex one
    double ToReal(std::string_view bytes) const
    {
        const uint64_t bits = ToUnsigned(bytes, bigEndian);
        if (kind == 'u' || kind == 'b')
        {
            return static_cast<double>(bits);
        }
        if (kind == 'i')
        {
            const uint64_t sign = uint64_t{1} << (8 * size - 1);
            return static_cast<double>(static_cast<int64_t>((bits ^ sign) - sign));
        }
        if (bytes.size() == sizeof(float))
        {
            const auto low = static_cast<uint32_t>(bits);
            float single = 0;
            std::memcpy(&single, &low, sizeof single);
            return single;
        }
        double value = 0;
        std::memcpy(&value, &bits, sizeof value);
        return value;
    }

    Complex ToComplex(std::string_view bytes) const
    {
        return kind == 'c'
                   ? Complex(ToReal(bytes.substr(0, size / 2)), ToReal(bytes.substr(size / 2)))
                   : Complex(ToReal(bytes));
    }
};

/// \return what follows `'key':` in \p header, or nothing
std::string_view
FindValue(std::string_view header, const std::string& key)
{
    const size_t colon = header.find(':', header.find(key));
    return colon == std::string_view::npos ? "" : Trim(header.substr(colon + 1));
}

/// \return the type's name in \p header, such as <c16
std::string_view
FindTypeName(std::string_view header)
{
    const auto value = FindValue(header, "descr");
    return value.empty() ? "" : value.substr(1, value.find(value[0], 1) - 1);
}

/// \return the type \p name, if it is one of numbers that can be read
std::optional<Type>
ParseType(std::string_view name)
{
    if (name.empty() || !Contains("<>|", name.substr(0, 1)) ||
        !IsOneOf(name.substr(1), "c16 c8 f8 f4 i8 i4 i2 i1 u8 u4 u2 u1 b1"))
    {
        return std::nullopt;
    }
    return Type{name[0] == '>', name[1], std::stoul(std::string(name.substr(2)))};
}

std::vector<uint64_t>
ParseShape(std::string_view value, const std::string& file)
{
    const size_t end = value.find(')');
    if (!StartsWith(value, "(") || end == std::string_view::npos)
    {
        throw Error(file, ": the .npy header has no shape");
    }
    auto lengths = Split(value.substr(1, end - 1), ',');
    if (lengths.back().empty())
    {
        lengths.pop_back();
    }
    std::vector<uint64_t> shape;
    for (std::string_view length : lengths)
    {
        length.remove_suffix(EndsWith(length, "L") ? 1 : 0); // from Python 2
        const double number = IsDigits(length) ? ParseNumber(length).value_or(-1) : -1;
        if (number < 0 || number >= 0x1p63)
        {
            throw Error(file,
                        ": the .npy header has the bad shape ",
                        Quote(value.substr(0, end + 1)));
        }
        shape.push_back(static_cast<uint64_t>(number));
    }
    return shape;
}

/// The longest header that is looked at.
constexpr size_t MAX_HEADER_BYTES = 1 << 16;

/// Removes \p count bytes from the start of \p bytes. \return them
std::string_view
Take(std::string_view& bytes, uint64_t count, const std::string& file)
{
    if (count > bytes.size())
    {
        throw Error(file, ": the .npy file is cut short");
    }
    const auto taken = bytes.substr(0, count);
    bytes.remove_prefix(count);
    return taken;
}

/// Removes all that comes before the entries from \p bytes. \return the header
std::string_view
TakeHeader(std::string_view& bytes, const std::string& file)
{
    if (Take(bytes, NPY_MAGIC.size(), file) != NPY_MAGIC)
    {
        throw Error(file, ": not a .npy array");
    }
    const int version = static_cast<unsigned char>(Take(bytes, 2, file)[0]);
    if (version < 1 || version > 3)
    {
        throw Error(file, ": cannot read version ", version, " of the .npy format");
    }
    const uint64_t length = ToUnsigned(Take(bytes, version == 1 ? 2 : 4, file));
    return Take(bytes, length, file).substr(0, MAX_HEADER_BYTES);
}

void
AppendLittleEndian(std::string& bytes, uint64_t value, int count)
{
    for (int i = 0; i < count; ++i)
    {
        bytes += static_cast<char>(value >> (8 * i));
    }
}

} // namespace

StoredArray
ParseNpy(std::string bytes, const std::string& file)
{
    const auto content = std::make_shared<const std::string>(std::move(bytes));
    std::string_view rest = *content;
    const auto header = TakeHeader(rest, file);
    const auto type = ParseType(FindTypeName(header));
    if (!type)
    {
        throw Error(file,
                    ": cannot read the type ",
                    Quote(FindTypeName(header)),
                    "; save array.astype(complex)");
    }
    StoredArray array;
    array.shape = ParseShape(FindValue(header, "shape"), file);
    const uint64_t entries = CountEntries(array.shape, MAX_FILE_BYTES / type->size, file);
    const auto order = FindValue(header, "fortran_order");
    array.byColumn = StartsWith(order, "True");
    if (!array.byColumn && !StartsWith(order, "False"))
    {
        throw Error(file, ": the .npy header has no fortran_order");
    }
    const auto data = Take(rest, entries * type->size, file);
    if (!rest.empty())
    {
        throw Error(file, ": ", rest.size(), " bytes follow the array; save one array to a file");
    }
    array.entry = [content, data, type = *type](size_t index) {
        return type.ToComplex(data.substr(index * type.size, type.size));
    };
    return array;
}

StoredArray
ParseNpz(std::string_view bytes, const std::string& file, const MatrixOptions& options)
{
    constexpr std::string_view SUFFIX = ".npy";
    std::vector<ZipMember> members;
    std::vector<StoredVariable> variables;
    for (const ZipMember& member : ListZip(bytes, file))
    {
        if (!EndsWith(member.name, SUFFIX))
        {
            continue;
        }
        const std::string start = PeekMember(member, MAX_HEADER_BYTES, file);
        std::string_view rest = start;
        const auto header = TakeHeader(rest, file);
        members.push_back(member);
        variables.push_back(
            {std::string(member.name.substr(0, member.name.size() - SUFFIX.size())), {}});
        if (ParseType(FindTypeName(header)))
        {
            variables.back().shape = ParseShape(FindValue(header, "shape"), file);
        }
    }
    if (variables.empty())
    {
        throw Error(file,
                    ": is a zip archive, such as .xlsx, with no .npy array in it; save it as CSV");
    }
    const size_t chosen = ChooseVariable(variables, file, options);
    StoredArray array = ParseNpy(ExpandMember(members[chosen], file), file);
    array.variable = variables[chosen].name;
    return array;
}

void
WriteNpy(std::FILE* file, const CMatrix& matrix)
{
    std::string header = "{'descr': '<c16', 'fortran_order': True, 'shape': (" +
                         std::to_string(matrix.rows()) + ", " + std::to_string(matrix.cols()) +
                         "), }";
    header.resize(117, ' '); // the data start at byte 128, a multiple of 64
    header += '\n';
    std::string bytes(NPY_MAGIC);
    AppendLittleEndian(bytes, 1, 2); // version 1.0
    AppendLittleEndian(bytes, header.size(), 2);
    bytes += header;
    for (Eigen::Index column = 0; column < matrix.cols() && std::ferror(file) == 0; ++column)
    {
        for (Eigen::Index row = 0; row < matrix.rows(); ++row)
        {
            for (const double part : {matrix(row, column).real(), matrix(row, column).imag()})
            {
                uint64_t bits = 0;
                std::memcpy(&bits, &part, sizeof bits);
                AppendLittleEndian(bytes, bits, sizeof bits);
            }
        }
        std::fwrite(bytes.data(), 1, bytes.size(), file);
        bytes.clear();
    }
}

} // namespace ns3::bdris::detail
