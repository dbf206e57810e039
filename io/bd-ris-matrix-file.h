// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_MATRIX_FILE_H
#define BD_RIS_MATRIX_FILE_H

#include "ns3/bd-ris-types.h"

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * How to take a matrix from a file. Messages call each option by its flag, such as `--slice`.
 */
struct MatrixOptions
{
    /// The array to read from a MAT-file or a .npz file. It may be empty if only one could be
    /// meant.
    std::string variable;
    /// Which matrix of a stack to read, along the first axis and from 0.
    std::optional<uint32_t> slice;
    /// Whether rows and columns change places. Nothing is conjugated.
    bool transpose = false;
    /// Is given each doubt about the file, as a sentence. If empty, they go to std::clog.
    std::function<void(const std::string&)> warn;
};

/**
 * \ingroup bd-ris
 * A matrix, and what it was in its file.
 */
struct MatrixFile
{
    CMatrix matrix;              ///< At least one entry, all finite.
    std::string variable;        ///< Its name in a MAT-file or a .npz file, and otherwise empty.
    std::vector<uint64_t> shape; ///< The lengths of the array's axes, before any option applied.
};

/**
 * \ingroup bd-ris
 * Reads a matrix from a MAT-file, from NumPy's .npy or .npz format, or from text with a row on each
 * line and cells such as `1.5-2e-3j`, MATLAB's `1+2i` or NumPy's `(1+2j)`. The content tells which.
 * A one-dimensional array is a column, and one of more than two axes loses those of length 1.
 *
 * \param path the file, which may be compressed with gzip
 * \param options which matrix to take
 * \return the matrix, with its name and shape in the file
 * \throws Error that names the file and the line, and the option that would help
 */
MatrixFile ReadMatrixFile(const std::string& path, const MatrixOptions& options);

/**
 * \ingroup bd-ris
 * Reads a matrix as ReadMatrixFile() does without options.
 *
 * \param path the file
 * \return at least one entry, all finite
 * \throws Error that names the file and the line
 */
CMatrix ReadMatrix(const std::string& path);

/**
 * \ingroup bd-ris
 * Writes a matrix so that ReadMatrix() gives it back exactly: as .npy or as a MAT-file if \p path
 * ends with `.npy` or `.mat`, and otherwise as CSV with cells such as `1.5-0.002j`.
 *
 * \param path replaced only once the new content is complete
 * \param matrix at least one entry, all finite
 * \param variable the matrix's name in a MAT-file
 * \throws Error if the matrix, the name or the file will not do
 */
void WriteMatrixFile(const std::string& path, const CMatrix& matrix, const std::string& variable);

/**
 * \ingroup bd-ris
 * Writes a matrix as WriteMatrixFile() does, with the name `matrix`.
 *
 * \param path replaced only once the new content is complete
 * \param matrix at least one entry, all finite
 * \throws Error if the matrix or the file will not do
 */
void WriteMatrix(const std::string& path, const CMatrix& matrix);

} // namespace ns3::bdris

#endif // BD_RIS_MATRIX_FILE_H
