// SPDX-License-Identifier: GPL-2.0-or-later

// A matrix as text, with a row on each line.

#include "bd-ris-matrix-columns.h"
#include "bd-ris-matrix-formats.h"
#include "bd-ris-text.h"

#include <algorithm>

namespace ns3::bdris::detail
{
namespace
{

bool
EndsWithImaginaryUnit(std::string_view text)
{
    return !text.empty() && Contains("ijIJ", text.substr(text.size() - 1));
}

/// \return `a`, `bj` or `a+bj`, where i may stand for j and parentheses may go round the last two
std::optional<Complex>
ParseComplex(std::string_view text, NumberReader& numbers, const Place& place)
{
    if (StartsWith(text, "(") && EndsWith(text, ")"))
    {
        text = Trim(text.substr(1, text.size() - 2));
        if (!EndsWithImaginaryUnit(text))
        {
            return std::nullopt; // C++'s (real,imaginary), or a spreadsheet's negative number
        }
    }
    if (!EndsWithImaginaryUnit(text))
    {
        const auto real = numbers.Read(text, place);
        return real ? std::optional<Complex>(*real) : std::nullopt;
    }
    text.remove_suffix(1);

    // The imaginary part starts at the last sign that is not an exponent's.
    size_t sign = 0;
    for (size_t i = 1; i < text.size(); ++i)
    {
        if ((text[i] == '+' || text[i] == '-') && text[i - 1] != 'e' && text[i - 1] != 'E')
        {
            sign = i;
        }
    }
    std::string_view first = Trim(text.substr(0, sign));
    std::string_view second = text.substr(sign);
    const bool negative = StartsWith(second, "-");
    second = Trim(second.substr(negative || StartsWith(second, "+") ? 1 : 0));
    if (negative && first.size() > 1 && EndsWith(first, "+"))
    {
        first = Trim(first.substr(0, first.size() - 1)); // 1+-2j, from the format "%g+%gj"
    }
    const auto real = first.empty() ? 0.0 : numbers.Read(first, place);
    const auto imaginary = second.empty() ? 1.0 : numbers.Read(second, place); // Excel's 1+i
    if (!real || !imaginary)
    {
        return std::nullopt;
    }
    return Complex(*real, negative ? -*imaginary : *imaginary);
}

/// \return the first of the DELIMITERS that \p line has between its cells
char
FindDelimiter(std::string_view line)
{
    for (const char delimiter : DELIMITERS)
    {
        const auto cells = TrySplitRow(Trim(line), delimiter);
        // A tab beside a comma only pads.
        const bool pads = delimiter == '\t' && (Contains(line, ",\t") || Contains(line, "\t,"));
        if (cells && cells->size() > 1 && !pads)
        {
            // One number, such as 1 + 2i.
            const bool single = delimiter == ' ' && cells->size() == 3 && (*cells)[1].size() == 1 &&
                                Contains("+-", (*cells)[1]);
            return single ? ',' : delimiter;
        }
    }
    return ',';
}

/// \return whether \p cell is a word or a name like Var1, and not a value in a form that we refuse
bool
IsName(std::string_view cell)
{
    const std::string word = Lower(cell);
    const auto missing = Split("i j inf infinity infj infi na n/a null none", ' ');
    if (std::count(missing.begin(), missing.end(), word) > 0 || StartsWith(word, "nan") ||
        StartsWith(word, "inf+") || StartsWith(word, "inf-"))
    {
        return false;
    }
    const size_t digit = word.find_first_of("0123456789");
    if ((word[0] & 0x80) != 0)
    {
        return digit == std::string::npos && !Contains(word, "\xef\xbc"); // full-width digits
    }
    const bool number =
        digit != std::string::npos && (word.find_first_of("+-.(") != std::string::npos ||
                                       (digit == 1 && EndsWithImaginaryUnit(word.substr(0, 1))));
    return word[0] >= 'a' && word[0] <= 'z' && !number;
}

/// \return whether \p line is a title or names of columns, and so cannot be a damaged row
bool
IsHeading(std::string_view line)
{
    const auto cells = TrySplitRow(line, FindDelimiter(line));
    if (!cells)
    {
        return false;
    }
    if (PairColumns(*cells)) // A name such as real(h1) is too like a number for IsName().
    {
        return true;
    }
    size_t words = 0;
    size_t values = 0;
    for (const auto cell : *cells)
    {
        if (!cell.empty())
        {
            ++(IsName(cell) ? words : values);
        }
    }
    // A sentence may hold a few numbers.
    return words > 0 && (values == 0 || (FindDelimiter(line) == ' ' && words > values));
}

/// \throws Error if the heading \p line shows that the first column is not one of the matrix
void
CheckHeading(std::string_view line, const Place& place)
{
    const char delimiter = FindDelimiter(line);
    const Cells cells = TrySplitRow(line, delimiter).value_or(Cells());
    if (cells.size() > 1 && delimiter != ' ' &&
        (cells[0].empty() || IsOneOf(Lower(cells[0]), "index row")))
    {
        throw Error(place, "the first column labels the rows; save the matrix without it");
    }
}

/// \return whether \p line is Touchstone's, such as `# GHz S RI R 50` or `[Number of Ports] 2`
bool
IsTouchstone(std::string_view line)
{
    const std::string text = Lower(Trim(line.substr(0, line.find('!'))));
    if (!StartsWith(text, "#"))
    {
        return StartsWith(text, "[number of ports]");
    }
    const Cells words = TrySplitRow(std::string_view(text).substr(1), ' ').value_or(Cells());
    const auto isUnit = [](auto word) { return IsOneOf(word, "hz khz mhz ghz"); };
    const auto isFormat = [](auto word) { return IsOneOf(word, "db ma ri"); };
    const auto isOption = [&](auto word) {
        return isUnit(word) || isFormat(word) || IsOneOf(word, "s y z h g r") || ParseNumber(word);
    };
    // A comment such as "# H 28 GHz" has only such words too, but a number follows nothing but R.
    const auto strayNumber = [](auto before, auto word) {
        return before != "r" && ParseNumber(word);
    };
    return words.size() >= 2 && !ParseNumber(words[0]) &&
           std::all_of(words.begin(), words.end(), isOption) &&
           std::adjacent_find(words.begin(), words.end(), strayNumber) == words.end() &&
           (std::any_of(words.begin(), words.end(), isUnit) ||
            std::any_of(words.begin(), words.end(), isFormat));
}

/// \throws Error if \p text holds S-parameters, whose rows would pass for those of a matrix
void
RefuseTouchstone(std::string_view text, const std::string& file)
{
    // Every option may be left out, so the name is all that is sure to tell: .s1p, .s2p and so on.
    const std::string suffix = Lower(file.substr(std::min(file.rfind('.'), file.size())));
    bool found = StartsWith(suffix, ".s") && EndsWith(suffix, "p") &&
                 IsDigits(suffix.substr(2, suffix.size() - 3));
    Lines lines(text, file);
    while (!found && lines.Next())
    {
        found = IsTouchstone(lines.Get());
    }
    if (found)
    {
        throw Error(
            lines.GetPlace(),
            "this is a Touchstone file, with a row of network parameters for each frequency, "
            "and not a matrix; save the matrix at one frequency as CSV, .npy or a MAT-file");
    }
}

/// \throws Error if Octave saved \p text with complex entries, or with rows of several variables
void
RefuseOctave(std::string_view text, const std::string& file)
{
    if (StartsWith(text, "# Created by Octave") &&
        (Contains(text, "\n# type: complex") || Contains(text, "\n# type: sparse") ||
         Contains(text, "\n# ndims:") || text.find("\n# name:") != text.rfind("\n# name:")))
    {
        throw Error(file, ": is in Octave's own text format; save it with -v7");
    }
}

/// Steps through the rows of a matrix in text.
class Rows
{
  public:
    Rows(std::string_view text, std::string_view file)
        : m_lines(text, file)
    {
    }

    bool Next()
    {
        while (m_lines.Next())
        {
            const std::string_view line = m_lines.Get();
            if (IsEmptyRow(line) || (delimiter != 0 && IsComment(line)))
            {
                continue;
            }
            if (delimiter == 0 && (IsComment(line) || IsHeading(line)))
            {
                if (!IsComment(line))
                {
                    CheckHeading(line, GetPlace());
                }
                headings.push_back(m_lines);
                continue;
            }
            delimiter = delimiter == 0 ? FindDelimiter(line) : delimiter;
            SplitRow(m_lines, delimiter, cells);
            while (!cells.empty() && cells.back().empty())
            {
                cells.pop_back();
            }
            return true;
        }
        return false;
    }

    Place GetPlace() const
    {
        return m_lines.GetPlace();
    }

    char delimiter = 0;
    Cells cells;
    std::vector<Lines> headings; ///< The titles, comments and names above the first row.

  private:
    Lines m_lines;
};

/// \return whether \p cells are 0, 1, 2 ..., the names that pandas gives to columns
bool
AreColumnNumbers(const Cells& cells)
{
    size_t number = 0;
    return cells.size() > 1 && std::all_of(cells.begin(), cells.end(), [&number](auto cell) {
               return cell == std::to_string(number++);
           });
}

/// Checks the shape and the limits. \return a matrix of that shape, not yet filled
CMatrix
Allocate(Rows rows)
{
    if (!rows.Next())
    {
        throw Error(rows.GetPlace(), "the file ends with no rows of numbers");
    }
    const Place first = rows.GetPlace();
    const size_t width = rows.cells.size();
    if (width > MAX_ELEMENTS)
    {
        throw Error(first, "more than the limit of ", MAX_ELEMENTS, " columns");
    }
    const bool numbered = AreColumnNumbers(rows.cells);
    size_t height = 1;
    while (rows.Next())
    {
        if (rows.cells.size() != width)
        {
            throw Error(rows.GetPlace(),
                        rows.cells.size(),
                        rows.cells.size() == 1 ? " cell" : " cells",
                        ", but line ",
                        first.line,
                        " has ",
                        width);
        }
        if (++height * width > MAX_MATRIX_ENTRIES)
        {
            throw Error(rows.GetPlace(), "more than the limit of ", MAX_MATRIX_ENTRIES, " entries");
        }
        if (numbered && !std::all_of(rows.cells.begin(), rows.cells.end(), IsDigits))
        {
            throw Error(first,
                        "this row may be column numbers; remove it (pandas: header=False), or "
                        "write its 0 as 0.0 if it is data");
        }
    }
    return CMatrix(height, width);
}

/// \return \p cells, with the real and imaginary columns joined if one of \p headings pairs them
CMatrix
JoinParts(CMatrix cells, const std::vector<Lines>& headings, const MatrixOptions& options)
{
    const bool real = (cells.imag().array() == 0).all();
    std::string doubt;
    for (auto heading = headings.rbegin(); heading != headings.rend(); ++heading)
    {
        const char delimiter = FindDelimiter(Uncomment(heading->Get()));
        const Cells names = SplitHeader(heading->Get(), delimiter);
        const bool namesEach = names.size() == static_cast<size_t>(cells.cols());
        const auto pairs = PairColumns(names);
        Cells order = pairs ? Cells() : names;
        for (const ColumnPair& pair : pairs.value_or(std::vector<ColumnPair>()))
        {
            order.push_back(names[pair.real]);
        }
        if (namesEach && AreOutOfOrder(order))
        {
            options.warn(
                Error(
                    heading->GetPlace(),
                    "the columns are taken in the order of the file, not in that of their numbers")
                    .what());
        }
        if (pairs && namesEach && real)
        {
            CMatrix matrix(cells.rows(), pairs->size());
            for (Eigen::Index column = 0; column < matrix.cols(); ++column)
            {
                matrix.col(column).real() = cells.col((*pairs)[column].real).real();
                matrix.col(column).imag() = cells.col((*pairs)[column].imaginary).real();
            }
            return matrix;
        }
        const auto part = std::find_if(names.begin(), names.end(), NamesPartOfNumber);
        if (part == names.end() || (!real && !pairs))
        {
            continue;
        }
        const Error fault(heading->GetPlace(),
                          Quote(*part),
                          " suggests that a column holds only a part of each entry; write cells as "
                          "1.5-2j, or name all columns in pairs, such as h1_re and h1_im");
        if (!IsComment(heading->Get()) && (pairs || (namesEach && delimiter != ' ')))
        {
            throw Error(fault);
        }
        doubt = real ? fault.what() : doubt; // The line may be a sentence about something else.
    }
    if (!doubt.empty())
    {
        options.warn(doubt);
    }
    return cells;
}

} // namespace

CMatrix
ParseMatrixText(std::string_view text, const std::string& file, const MatrixOptions& options)
{
    RefuseTouchstone(text, file);
    RefuseOctave(text, file);
    Rows rows(text, file);
    CMatrix matrix = Allocate(rows);
    rows.Next();
    NumberReader numbers(rows.delimiter);
    for (Eigen::Index row = 0; row < matrix.rows(); ++row, rows.Next())
    {
        const Place place = rows.GetPlace();
        for (Eigen::Index column = 0; column < matrix.cols(); ++column)
        {
            const auto value = ParseComplex(rows.cells[column], numbers, place);
            if (!value)
            {
                throw Error(place,
                            "column ",
                            column + 1,
                            " is ",
                            Quote(rows.cells[column]),
                            ", not a finite number such as 1.5-2j");
            }
            matrix(row, column) = *value;
        }
    }
    numbers.Finish();
    return JoinParts(std::move(matrix), rows.headings, options);
}

void
WriteMatrixText(std::FILE* file, const CMatrix& matrix)
{
    std::string line;
    for (Eigen::Index row = 0; row < matrix.rows() && std::ferror(file) == 0; ++row)
    {
        line.clear();
        for (Eigen::Index column = 0; column < matrix.cols(); ++column)
        {
            const Complex value = matrix(row, column);
            line += FormatNumber(value.real());
            line += std::signbit(value.imag()) ? "" : "+";
            line += FormatNumber(value.imag());
            line += column + 1 < matrix.cols() ? "j," : "j\n";
        }
        std::fwrite(line.data(), 1, line.size(), file);
    }
}

} // namespace ns3::bdris::detail
