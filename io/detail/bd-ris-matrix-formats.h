// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_MATRIX_FORMATS_H
#define BD_RIS_MATRIX_FORMATS_H

#include "ns3/bd-ris-limits.h"
#include "ns3/bd-ris-types.h"

#include <cstdio>
#include <string>
#include <string_view>

namespace ns3::bdris::detail
{

/// The most entries in a matrix file: in memory they fill as much as the largest file.
constexpr uint64_t MAX_MATRIX_ENTRIES = MAX_FILE_BYTES / sizeof(Complex);

/// How every .npy file starts.
constexpr std::string_view NPY_MAGIC = "\x93NUMPY";

/// ReadMatrix() for the content \p bytes of the file named \p file.
CMatrix ParseMatrix(std::string bytes, const std::string& file);

/// ParseMatrix() for \p bytes that start with NPY_MAGIC.
CMatrix ParseNpy(std::string_view bytes, const std::string& file);

/// Writes \p matrix as a .npy array of complex128. Failures show in the state of \p file.
void WriteNpy(std::FILE* file, const CMatrix& matrix);

} // namespace ns3::bdris::detail

#endif // BD_RIS_MATRIX_FORMATS_H
