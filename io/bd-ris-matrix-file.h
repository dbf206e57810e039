// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_MATRIX_FILE_H
#define BD_RIS_MATRIX_FILE_H

#include "ns3/bd-ris-types.h"

#include <string>

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * Reads a matrix from NumPy's .npy format, or from text with a row on each line and cells such as
 * `1.5-2e-3j`, MATLAB's `1+2i` or NumPy's `(1+2j)`. The content tells which, not the name.
 *
 * \param path the file
 * \return at least one entry, all finite; a one-dimensional array is a column
 * \throws Error that names the file and the line
 */
CMatrix ReadMatrix(const std::string& path);

/**
 * \ingroup bd-ris
 * Writes a matrix so that ReadMatrix() gives it back exactly: as .npy if \p path ends so, and
 * otherwise as CSV with cells such as `1.5-0.002j`.
 *
 * \param path replaced only once the new content is complete
 * \param matrix at least one entry, all finite
 * \throws Error if the matrix or the file will not do
 */
void WriteMatrix(const std::string& path, const CMatrix& matrix);

} // namespace ns3::bdris

#endif // BD_RIS_MATRIX_FILE_H
