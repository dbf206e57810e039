// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_MATRIX_COLUMNS_H
#define BD_RIS_MATRIX_COLUMNS_H

#include "bd-ris-table.h"

namespace ns3::bdris::detail
{

// What a header says about the columns of a matrix.

/// The two columns of a table that make one of a matrix, counted from 0.
struct ColumnPair
{
    size_t real;      ///< Such as h1_re, Re(h1), h1Real or I1.
    size_t imaginary; ///< The one whose name differs from that only in the part.
};

/// \return the pairs, in the order of their real columns, if every one of \p names is in one
std::optional<std::vector<ColumnPair>> PairColumns(const Cells& names);

/// \return whether \p names differ only in one number, which does not rise, as in h1, h10, h2
bool AreOutOfOrder(const Cells& names);

/// \return whether \p name says that its column holds imaginary parts or phases
bool NamesPartOfNumber(std::string_view name);

} // namespace ns3::bdris::detail

#endif // BD_RIS_MATRIX_COLUMNS_H
