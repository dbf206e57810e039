// SPDX-License-Identifier: GPL-2.0-or-later

// A .npy file is NPY_MAGIC, two bytes of version, the header's length, the header (a Python dict
// with the keys descr, fortran_order and shape), and the entries with nothing between them.

#include "bd-ris-compression.h"
#include "bd-ris-matrix-formats.h"
#include "bd-ris-text.h"

#include "ns3/bd-ris-error.h"

#include <cstring>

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

Type
ParseType(std::string_view value, const std::string& file)
{
    const auto name = value.empty() ? "" : value.substr(1, value.find(value[0], 1) - 1);
    for (const auto known : Split("c16 c8 f8 f4 i8 i4 i2 i1 u8 u4 u2 u1 b1", ' '))
    {
        if (!name.empty() && name.substr(1) == known && Contains("<>|", name.substr(0, 1)))
        {
            return {name[0] == '>', name[1], std::stoul(std::string(known.substr(1)))};
        }
    }
    throw Error(file, ": cannot read the type ", Quote(name), "; save array.astype(complex)");
}

/// \return rows and columns, within the limits
std::pair<size_t, size_t>
ParseShape(std::string_view value, const std::string& file)
{
    const size_t end = value.find(')');
    if (!StartsWith(value, "(") || end == std::string_view::npos)
    {
        throw Error(file, ": the .npy header has no shape");
    }
    const std::string shape = Quote(value.substr(0, end + 1));
    auto lengths = Split(value.substr(1, end - 1), ',');
    if (lengths.back().empty())
    {
        lengths.pop_back();
    }
    double size[2] = {1, 1};
    for (size_t i = 0; i < lengths.size(); ++i)
    {
        lengths[i].remove_suffix(EndsWith(lengths[i], "L") ? 1 : 0); // from Python 2
        if (i >= 2 || !IsDigits(lengths[i]) || ParseNumber(lengths[i]).value_or(0) == 0)
        {
            throw Error(file, ": the shape ", shape, " is not that of a matrix with entries");
        }
        size[i] = ParseNumber(lengths[i]).value_or(0);
    }
    if (size[1] > MAX_ELEMENTS || size[0] * size[1] > MAX_MATRIX_ENTRIES)
    {
        throw Error(file,
                    ": the shape ",
                    shape,
                    " is past the limit of ",
                    MAX_ELEMENTS,
                    " columns and ",
                    MAX_MATRIX_ENTRIES,
                    " entries");
    }
    return {static_cast<size_t>(size[0]), static_cast<size_t>(size[1])};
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

CMatrix
ParseNpy(std::string_view bytes, const std::string& file)
{
    const auto take = [&](uint64_t count) {
        if (count > bytes.size())
        {
            throw Error(file, ": the .npy file is cut short");
        }
        const auto taken = bytes.substr(0, count);
        bytes.remove_prefix(count);
        return taken;
    };
    take(NPY_MAGIC.size());
    const int version = static_cast<unsigned char>(take(2)[0]);
    if (version < 1 || version > 3)
    {
        throw Error(file, ": cannot read version ", version, " of the .npy format");
    }
    const auto header = take(ToUnsigned(take(version == 1 ? 2 : 4), false)).substr(0, 1 << 16);
    const Type type = ParseType(FindValue(header, "descr"), file);
    const auto [rows, columns] = ParseShape(FindValue(header, "shape"), file);
    const auto order = FindValue(header, "fortran_order");
    const bool byColumn = StartsWith(order, "True");
    if (!byColumn && !StartsWith(order, "False"))
    {
        throw Error(file, ": the .npy header has no fortran_order");
    }
    const auto data = take(rows * columns * type.size);
    if (!bytes.empty())
    {
        throw Error(file, ": ", bytes.size(), " bytes follow the array; save one array to a file");
    }

    CMatrix matrix(rows, columns);
    for (size_t column = 0; column < columns; ++column)
    {
        for (size_t row = 0; row < rows; ++row)
        {
            const size_t index = byColumn ? column * rows + row : row * columns + column;
            const Complex value = type.ToComplex(data.substr(index * type.size, type.size));
            if (!std::isfinite(value.real()) || !std::isfinite(value.imag()))
            {
                throw Error(file, ": the entry [", row, ", ", column, "] is not finite");
            }
            matrix(row, column) = value;
        }
    }
    return matrix;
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
