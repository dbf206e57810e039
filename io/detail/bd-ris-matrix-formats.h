// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_MATRIX_FORMATS_H
#define BD_RIS_MATRIX_FORMATS_H

#include "ns3/bd-ris-limits.h"
#include "ns3/bd-ris-matrix-file.h"

#include <cstdio>
#include <string>
#include <string_view>

namespace ns3::bdris::detail
{

/// The most entries in a matrix file: in memory they fill as much as the largest file.
constexpr uint64_t MAX_MATRIX_ENTRIES = MAX_FILE_BYTES / sizeof(Complex);

/// How every .npy file starts.
constexpr std::string_view NPY_MAGIC = "\x93NUMPY";

/// An array with any number of axes, as a file holds it.
struct StoredArray
{
    std::string variable;                 ///< Its name, if the file can hold several.
    std::vector<uint64_t> shape;          ///< The length of each axis. None is 0.
    bool byColumn = false;                ///< Whether the first axis varies fastest, or the last.
    std::function<Complex(size_t)> entry; ///< In the order of the file. It owns the data.
};

/// One of the named things in a file.
struct StoredVariable
{
    std::string name;                           ///< As `--variable` gives it.
    std::optional<std::vector<uint64_t>> shape; ///< Only if it is a dense array of numbers.
};

/// ReadMatrixFile() for the content \p bytes of \p file. The options' `warn` must not be empty.
MatrixFile ParseMatrix(std::string bytes, const std::string& file, const MatrixOptions& options);

/// \return the index of the variable that \p options name, or of the only one that could be meant
size_t ChooseVariable(const std::vector<StoredVariable>& variables,
                      const std::string& file,
                      const MatrixOptions& options);

/// \return the entries of an array of \p shape \throws Error if there are none, or over \p limit
uint64_t CountEntries(const std::vector<uint64_t>& shape, uint64_t limit, const std::string& file);

/// \return the matrix in the decoded \p text of \p file
CMatrix ParseMatrixText(std::string_view text,
                        const std::string& file,
                        const MatrixOptions& options);

/// \return the array in \p bytes, which start with NPY_MAGIC
StoredArray ParseNpy(std::string bytes, const std::string& file);

/// \return the array that \p options choose from the zip archive \p bytes
StoredArray ParseNpz(std::string_view bytes, const std::string& file, const MatrixOptions& options);

/// \throws Error if the sizes or checksums in the MAT-file \p bytes disagree, or it expands too far
void CheckMatSizes(std::string_view bytes, const std::string& file);

/// \return the array that \p options choose from the MAT-file \p bytes
StoredArray ParseMat(std::string_view bytes, const std::string& file, const MatrixOptions& options);

/// \return a MAT-file in which \p matrix is \p variable; \p file is its name, for messages
std::string FormatMat(const CMatrix& matrix, const std::string& variable, const std::string& file);

/// Writes \p matrix as CSV. Failures show in the state of \p file.
void WriteMatrixText(std::FILE* file, const CMatrix& matrix);

/// Writes \p matrix as a .npy array of complex128. Failures show in the state of \p file.
void WriteNpy(std::FILE* file, const CMatrix& matrix);

} // namespace ns3::bdris::detail

#endif // BD_RIS_MATRIX_FORMATS_H
