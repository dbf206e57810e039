// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_TABLE_H
#define BD_RIS_TABLE_H

#include "bd-ris-file.h"

#include <optional>
#include <vector>

// The dialects of delimited text, for traces and matrices alike.

namespace ns3::bdris::detail
{

/// A row's cells, trimmed and without their outer quotes. A quote inside one is still doubled.
using Cells = std::vector<std::string_view>;

/// Delimiters, from the least likely to be part of a cell. A space stands for any run of blanks.
constexpr std::string_view DELIMITERS = ";|\t, ";

/// \return whether \p line starts with #, % or //, and not with a spreadsheet's error like #N/A
bool IsComment(std::string_view line);

/// \return whether \p line holds only delimiters and quotes, as a spreadsheet's empty row does
bool IsEmptyRow(std::string_view line);

/// \return the cells of \p line, or nothing if its quotes are broken or its cells too many
std::optional<Cells> TrySplitRow(std::string_view line, char delimiter);

/// \return \p line without the marks that make it a comment, as NumPy's savetxt makes a header
std::string_view Uncomment(std::string_view line);

/// \return the cells of \p line, which may be a comment, without the empty ones at its end
Cells SplitHeader(std::string_view line, char delimiter);

/**
 * Splits the present line, and extends it while a quoted cell is open.
 * \throws Error if the quotes are broken, or there are more cells than a surface has elements
 */
void SplitRow(Lines& lines, char delimiter, Cells& cells);

/// Reads the numbers of one file, which has decimal points or decimal commas but not both.
class NumberReader
{
  public:
    /// \param delimiter the file's: with semicolons a comma is always a decimal mark
    explicit NumberReader(char delimiter);

    /// \return \p text as a finite number, if it is one \throws Error if the marks are mixed
    std::optional<double> Read(std::string_view text, const Place& place);

    /// \throws Error if every comma could as well have stood between thousands
    void Finish() const;

  private:
    size_t m_pointLine = 0; ///< Of the last decimal point, or 0.
    size_t m_commaLine = 0; ///< Of the last decimal comma, or 0.
    bool m_commaIsDecimal;  ///< Whether the file has shown that.
    std::string m_doubt;    ///< The message about the first number like 1,234.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_TABLE_H
