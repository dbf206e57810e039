// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-matrix-file.h"

#include "detail/bd-ris-compression.h"
#include "detail/bd-ris-file.h"
#include "detail/bd-ris-matrix-formats.h"
#include "detail/bd-ris-text.h"

#include <algorithm>
#include <iostream>
#include <memory>

namespace ns3::bdris
{

namespace detail
{
namespace
{

using Shape = std::vector<uint64_t>;

/// \return \p shape as in (3, 2, 6)
std::string
ShowShape(const Shape& shape)
{
    std::string text = "(";
    for (const uint64_t length : shape)
    {
        text.append(text.size() > 1 ? ", " : "").append(std::to_string(length));
    }
    return text.append(")");
}

std::string
ListVariables(const std::vector<StoredVariable>& variables)
{
    constexpr size_t SHOWN = 30;
    std::string list = variables.empty() ? "nothing" : "";
    for (size_t i = 0; i < std::min(variables.size(), SHOWN); ++i)
    {
        const auto& [name, shape] = variables[i];
        list.append(i > 0 ? ", " : "").append(Quote(name)).append(" ");
        list.append(shape ? ShowShape(*shape) : "(not a dense array of numbers)");
    }
    return list.append(variables.size() > SHOWN ? " and more" : "");
}

bool
IsFinite(Complex value)
{
    return std::isfinite(value.real()) && std::isfinite(value.imag());
}

/// One axis of a stored array.
struct ArrayAxis
{
    uint64_t length = 1;
    uint64_t stride = 0; ///< Entries from one index to the next.
};

/// \return the axes of \p array, without as many of length 1 as it takes to leave \p wanted
std::vector<ArrayAxis>
FindAxes(const StoredArray& array, size_t wanted)
{
    std::vector<ArrayAxis> all(array.shape.size());
    uint64_t stride = 1;
    for (size_t i = 0; i < all.size(); ++i)
    {
        const size_t axis = array.byColumn ? i : all.size() - 1 - i;
        all[axis] = {array.shape[axis], stride};
        stride *= array.shape[axis];
    }
    std::vector<ArrayAxis> kept;
    for (size_t i = 0; i < all.size(); ++i)
    {
        if (all[i].length > 1 || kept.size() + all.size() - i <= wanted)
        {
            kept.push_back(all[i]);
        }
    }
    return kept;
}

/// \return the matrix that the options' slice and transposition make of \p array
CMatrix
Select(const StoredArray& array, const std::string& file, const MatrixOptions& options)
{
    const std::string found = file + ": the array has the shape " + ShowShape(array.shape);
    std::vector<ArrayAxis> axes = FindAxes(array, options.slice ? 3 : 2);
    if (axes.size() > 3)
    {
        throw Error(
            found,
            ", and --slice takes away only one axis; save one matrix, or one stack of them");
    }
    if (options.slice && axes.size() < 3)
    {
        throw Error(found, ", so it is not a stack of matrices; leave out --slice");
    }
    uint64_t start = 0;
    if (axes.size() == 3)
    {
        if (options.slice.value_or(axes[0].length) >= axes[0].length)
        {
            throw Error(found,
                        ", a stack of matrices; choose one with --slice, from 0 to ",
                        axes[0].length - 1);
        }
        start = *options.slice * axes[0].stride;
        axes.erase(axes.begin());
    }
    axes.resize(2);
    const ArrayAxis rows = axes[options.transpose ? 1 : 0];
    const ArrayAxis columns = axes[options.transpose ? 0 : 1];
    if (columns.length > MAX_ELEMENTS || rows.length * columns.length > MAX_MATRIX_ENTRIES)
    {
        throw Error(found,
                    ", past the limit of ",
                    MAX_ELEMENTS,
                    " columns and ",
                    MAX_MATRIX_ENTRIES,
                    " entries");
    }
    CMatrix matrix(rows.length, columns.length);
    for (uint64_t column = 0; column < columns.length; ++column)
    {
        for (uint64_t row = 0; row < rows.length; ++row)
        {
            matrix(row, column) = array.entry(start + row * rows.stride + column * columns.stride);
            if (!IsFinite(matrix(row, column)))
            {
                throw Error(file, ": the entry [", row, ", ", column, "] is not finite");
            }
        }
    }
    return matrix;
}

/// \return whether \p bytes start with the 128 bytes that head a MAT-file
bool
IsMat(std::string_view bytes)
{
    using namespace std::string_view_literals;
    const auto version = bytes.substr(std::min<size_t>(124, bytes.size()), 4);
    return StartsWith(bytes, "MATLAB 5.0 MAT-file") || StartsWith(bytes, "MATLAB 7.3 MAT-file") ||
           version == "\0\1IM"sv || version == "\1\0MI"sv || version == "\0\2IM"sv;
}

StoredArray
ParseArray(std::string bytes, const std::string& file, const MatrixOptions& options)
{
    if (StartsWith(bytes, "PK\3\4"))
    {
        return ParseNpz(bytes, file, options);
    }
    if (!StartsWith(bytes, NPY_MAGIC) && IsMat(bytes))
    {
        CheckMatSizes(bytes, file);
        StoredArray array = ParseMat(bytes, file, options);
        if (options.slice && FindAxes(array, 2).size() == 3)
        {
            options.warn(
                file + ": --slice counts along the first axis of " + ShowShape(array.shape) +
                "; if the matrices are stacked along the last, as is usual in MATLAB, save "
                "permute(G, [3 1 2])");
        }
        return array;
    }
    const bool binary = Contains(std::string_view(bytes).substr(0, 4), {"\0\0", 2});
    if (binary && EndsWith(Lower(file), ".mat"))
    {
        throw Error(file, ": is damaged, or a MAT-file of version 4; save it with -v7");
    }
    if (!options.variable.empty())
    {
        throw Error(file, ": --variable is for MAT-files and .npz files, and this is neither");
    }
    if (StartsWith(bytes, NPY_MAGIC))
    {
        return ParseNpy(std::move(bytes), file);
    }
    const auto matrix = std::make_shared<CMatrix>(
        ParseMatrixText(DecodeText(std::move(bytes), file), file, options));
    return {"",
            {static_cast<uint64_t>(matrix->rows()), static_cast<uint64_t>(matrix->cols())},
            true,
            [matrix](size_t index) { return matrix->data()[index]; }};
}

} // namespace

MatrixFile
ParseMatrix(std::string bytes, const std::string& file, const MatrixOptions& options)
{
    const StoredArray array = ParseArray(ExpandGzip(std::move(bytes), file), file, options);
    return {Select(array, file, options), array.variable, array.shape};
}

size_t
ChooseVariable(const std::vector<StoredVariable>& variables,
               const std::string& file,
               const MatrixOptions& options)
{
    // Unasked, a lone number is taken only if there is nothing else.
    const auto couldBeMeant = [&](const StoredVariable& each) {
        const auto isLong = [](uint64_t length) { return length > 1; };
        return each.shape && (options.variable.empty()
                                  ? variables.size() == 1 ||
                                        std::any_of(each.shape->begin(), each.shape->end(), isLong)
                                  : each.name == options.variable);
    };
    const auto matches = std::count_if(variables.begin(), variables.end(), couldBeMeant);
    const std::string holds = file + ": holds " + ListVariables(variables);
    if (matches == 0)
    {
        throw Error(holds,
                    ", but no matrix",
                    options.variable.empty() ? "" : " for --variable=",
                    Printable(options.variable));
    }
    if (matches > 1)
    {
        throw Error(holds, "; choose one with --variable");
    }
    const auto chosen = std::find_if(variables.begin(), variables.end(), couldBeMeant);
    if (options.variable.empty() && variables.size() > 1)
    {
        options.warn(holds + "; " + Quote(chosen->name) + " is taken, as with --variable");
    }
    return chosen - variables.begin();
}

uint64_t
CountEntries(const Shape& shape, uint64_t limit, const std::string& file)
{
    uint64_t entries = 1;
    for (const uint64_t length : shape)
    {
        if (length == 0)
        {
            throw Error(file,
                        ": the shape ",
                        ShowShape(shape),
                        " is not that of a matrix with entries");
        }
        if (length > limit / entries)
        {
            throw Error(file,
                        ": the shape ",
                        ShowShape(shape),
                        " is past the limit of ",
                        MAX_FILE_BYTES,
                        " bytes");
        }
        entries *= length;
    }
    return entries;
}

} // namespace detail

MatrixFile
ReadMatrixFile(const std::string& path, const MatrixOptions& options)
{
    MatrixOptions complete = options;
    if (!complete.warn)
    {
        complete.warn = [](const std::string& doubt) { std::clog << "warning: " << doubt << '\n'; };
    }
    return detail::ParseMatrix(detail::ReadBytes(path), path, complete);
}

CMatrix
ReadMatrix(const std::string& path)
{
    return ReadMatrixFile(path, {}).matrix;
}

void
WriteMatrixFile(const std::string& path, const CMatrix& matrix, const std::string& variable)
{
    if (matrix.size() == 0 ||
        !std::all_of(matrix.data(), matrix.data() + matrix.size(), detail::IsFinite))
    {
        throw Error(path, ": not written: the matrix is empty or has an entry that is not finite");
    }
    const std::string name = detail::Lower(path);
    if (detail::EndsWith(name, ".mat"))
    {
        const std::string bytes = detail::FormatMat(matrix, variable, path);
        detail::ReplaceFile(path, [&](std::FILE* file) {
            std::fwrite(bytes.data(), 1, bytes.size(), file);
        });
        return;
    }
    const auto write = detail::EndsWith(name, ".npy") ? detail::WriteNpy : detail::WriteMatrixText;
    detail::ReplaceFile(path, [&](std::FILE* file) { write(file, matrix); });
}

void
WriteMatrix(const std::string& path, const CMatrix& matrix)
{
    WriteMatrixFile(path, matrix, "matrix");
}

} // namespace ns3::bdris
