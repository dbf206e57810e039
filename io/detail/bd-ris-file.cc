// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-file.h"

#include "bd-ris-compression.h"
#include "bd-ris-encoding.h"
#include "bd-ris-text.h"

#include "ns3/bd-ris-limits.h"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <memory>
#include <sys/stat.h>
#include <unistd.h>

namespace ns3::bdris::detail
{
namespace
{

using namespace std::string_view_literals;

struct Closer
{
    void operator()(std::FILE* file) const
    {
        std::fclose(file);
    }
};

using File = std::unique_ptr<std::FILE, Closer>;

void
CheckWritten(bool done, const std::string& path)
{
    if (!done)
    {
        throw Error(path, ": cannot write: ", std::strerror(errno));
    }
}

/// \return the file that \p path leads to, whether or not it exists, so that a link stays a link
std::string
FollowLinks(std::filesystem::path path)
{
    std::error_code error;
    for (int hops = 0; hops < 40 && std::filesystem::is_symlink(path, error); ++hops)
    {
        path = path.parent_path() / std::filesystem::read_symlink(path, error);
    }
    return path.string();
}

void
RefuseKnownBinary(std::string_view bytes, const std::string& file)
{
    constexpr std::pair<std::string_view, const char*> KINDS[] = {
        {"BZh91AY", "is compressed with bzip2; unpack it first, or use gzip"},
        {"\xfd\x37zXZ", "is compressed with xz; unpack it first, or use gzip"},
        {"\x28\xb5\x2f\xfd", "is compressed with zstd; unpack it first, or use gzip"},
        {"PK\3\4", "is a zip archive, such as .xlsx or .npz; unpack it, or save it as CSV"},
        {"\xd0\xcf\x11\xe0", "is an Excel workbook; save it as CSV"},
        {"MATLAB 5.0 MAT-file", "is a MAT-file; save it as CSV with writetable"},
        {"MATLAB 7.3 MAT-file", "is a MAT-file; save it as CSV with writetable"},
        {"\x93NUMPY", "is a NumPy array; save it as CSV with a header"},
        {"\x89HDF", "is an HDF5 file; save its array with numpy.save, or as CSV"},
        {"PAR1\x15", "is a Parquet file; save it as CSV"},
        {"SQLite format 3", "is a database, not a text file"}};
    for (const auto& [magic, message] : KINDS)
    {
        if (StartsWith(bytes, magic))
        {
            throw Error(file, ": ", message);
        }
    }
}

/// Appends the UTF-8 \p run, with plain characters in the place of typeset ones.
void
AppendPlain(std::string& text, std::string_view run)
{
    // Files that were joined have byte-order marks in the middle.
    constexpr std::pair<std::string_view, std::string_view> PLAIN[] = {{"\u00a0", " "},
                                                                       {"\u2009", " "},
                                                                       {"\u202f", " "},
                                                                       {"\u3000", " "},
                                                                       {"\u2212", "-"},
                                                                       {"\ufeff", ""},
                                                                       {"\u200b", ""}};
    while (!run.empty())
    {
        const auto starts = [run](const auto& entry) { return StartsWith(run, entry.first); };
        const auto typeset = std::find_if(std::begin(PLAIN), std::end(PLAIN), starts);
        const bool found = typeset != std::end(PLAIN);
        text += found ? typeset->second : run.substr(0, 1);
        run.remove_prefix(found ? typeset->first.size() : 1);
    }
}

/// Appends \p line as plain UTF-8. It opens \p western once it meets bytes that are not UTF-8.
void
AppendLine(std::string& text,
           std::string_view line,
           std::optional<Converter>& western,
           const Place& place)
{
    const auto isAscii = [](char c) { return (c & 0x80) == 0; };
    while (!line.empty())
    {
        const size_t begin = std::find_if_not(line.begin(), line.end(), isAscii) - line.begin();
        const size_t end = std::find_if(line.begin() + begin, line.end(), isAscii) - line.begin();
        const std::string_view run = line.substr(begin, end - begin);
        text += line.substr(0, begin);
        line.remove_prefix(end);
        if (IsUtf8(run))
        {
            AppendPlain(text, run);
            continue;
        }
        if (!western)
        {
            western.emplace("WINDOWS-1252", place);
        }
        // Western words seldom have three such letters in a row; those of other scripts do.
        std::string letters;
        const bool readable = run.size() - std::count(run.begin(), run.end(), '\xa0') < 3 &&
                              western->Append(letters, run);
        AppendPlain(text, readable ? std::string_view(letters) : UNREADABLE);
    }
}

/// \return the encoding of all of \p bytes, or "" if it is UTF-8 or nothing tells
std::string
FindEncoding(std::string_view bytes)
{
    // Without a mark, the first character is taken to be below U+0100.
    const auto zero = [bytes](size_t i) { return i < bytes.size() && bytes[i] == 0; };
    if (StartsWith(bytes, "\0\0\xfe\xff"sv) || (zero(0) && zero(1) && zero(2) && !zero(3)))
    {
        return "UTF-32BE";
    }
    if (StartsWith(bytes, "\xff\xfe\0\0"sv) || (!zero(0) && zero(1) && zero(2) && zero(3)))
    {
        return "UTF-32LE";
    }
    if (StartsWith(bytes, "\xfe\xff") || (zero(0) && !zero(1)))
    {
        return "UTF-16BE";
    }
    if (StartsWith(bytes, "\xff\xfe") || (!zero(0) && zero(1)))
    {
        return "UTF-16LE";
    }
    // An editor that saves XML anew leaves the declaration as it was, so UTF-8 overrules it.
    const auto declaration = StartsWith(bytes, "<?xml") ? bytes.substr(0, bytes.find('>')) : ""sv;
    const size_t quote = declaration.find_first_of("\"'", declaration.find("encoding"));
    if (quote == std::string_view::npos || IsUtf8(bytes))
    {
        return "";
    }
    const auto rest = declaration.substr(quote + 1);
    const auto name = rest.substr(0, rest.find_first_of("\"'/"));
    return StartsWith(Lower(name), "utf") ? "" : std::string(name);
}

} // namespace

std::ostream&
operator<<(std::ostream& stream, const Place& place)
{
    return stream << place.file << ':' << std::to_string(place.line) << ": ";
}

std::string
ReadBytes(const std::string& path)
{
    const File file(std::fopen(path.c_str(), "rb"));
    struct stat status = {};
    if (!file || fstat(fileno(file.get()), &status) != 0)
    {
        throw Error(path, ": cannot read: ", std::strerror(errno));
    }
    const auto checkSize = [&path](uint64_t size) {
        if (size > MAX_FILE_BYTES)
        {
            throw Error(path, ": larger than the limit of ", MAX_FILE_BYTES, " bytes");
        }
    };
    std::string bytes;
    if (S_ISREG(status.st_mode))
    {
        checkSize(status.st_size);
        bytes.reserve(status.st_size);
    }
    char block[1 << 16];
    while (const size_t count = std::fread(block, 1, sizeof block, file.get()))
    {
        checkSize(bytes.size() + count);
        bytes.append(block, count);
    }
    if (std::ferror(file.get()) != 0)
    {
        throw Error(path, ": cannot read: ", std::strerror(errno));
    }
    return bytes;
}

void
ReplaceFile(const std::string& path, const std::function<void(std::FILE*)>& write)
{
    const auto fill = [&](std::FILE* file) {
        CheckWritten(file != nullptr, path);
        write(file);
        CheckWritten(std::fflush(file) == 0 && std::ferror(file) == 0, path);
    };
    struct stat old = {};
    struct stat output = {};
    const bool exists = stat(path.c_str(), &old) == 0;
    CheckWritten(exists ? access(path.c_str(), W_OK) == 0 : errno == ENOENT && !path.empty(), path);
    if (exists && fstat(STDOUT_FILENO, &output) == 0 && output.st_dev == old.st_dev &&
        output.st_ino == old.st_ino)
    {
        fill(stdout); // /dev/stdout, which the shell may have sent to a file
        return;
    }
    if (exists && !S_ISREG(old.st_mode))
    {
        fill(File(std::fopen(path.c_str(), "wb")).get());
        return;
    }

    const std::filesystem::path target = FollowLinks(path);
    std::filesystem::path draft;
    File file;
    for (unsigned number = getpid(); !file; ++number)
    {
        draft = target.parent_path() / (".bd-ris-" + std::to_string(number) + ".part");
        file.reset(std::fopen(draft.c_str(), "wbx"));
        CheckWritten(file || errno == EEXIST, path);
    }
    try
    {
        if (exists)
        {
            fchmod(fileno(file.get()), old.st_mode & 0777); // not every file system has modes
        }
        fill(file.get());
        CheckWritten(fsync(fileno(file.get())) == 0 && std::fclose(file.release()) == 0 &&
                         std::rename(draft.c_str(), target.c_str()) == 0,
                     path);
    }
    catch (...)
    {
        std::remove(draft.c_str());
        throw;
    }
}

std::string
DecodeText(std::string bytes, const std::string& file, bool* guessed)
{
    bytes = ExpandGzip(std::move(bytes), file);
    RefuseKnownBinary(bytes, file);
    if (const std::string encoding = FindEncoding(bytes); !encoding.empty())
    {
        std::string converted;
        if (!Converter(encoding, {file, 1}).Append(converted, bytes))
        {
            const size_t line = 1 + std::count(converted.begin(), converted.end(), '\n');
            throw Error(Place{file, line},
                        "not text, or ",
                        Printable(encoding),
                        " that is damaged");
        }
        bytes = std::move(converted);
    }
    std::string_view rest = bytes;
    rest.remove_prefix(StartsWith(rest, "\xef\xbb\xbf") ? 3 : 0);
    rest.remove_suffix(EndsWith(rest, "\x1a") ? 1 : 0); // DOS's end of file

    std::optional<Converter> western;
    std::string text;
    text.reserve(rest.size() + 1);
    for (Place place{file, 1}; !rest.empty(); ++place.line)
    {
        const auto isEnd = [](char c) { return c == '\n' || c == '\r' || c == '\0'; };
        const size_t length = std::find_if(rest.begin(), rest.end(), isEnd) - rest.begin();
        AppendLine(text, rest.substr(0, length), western, place);
        text += '\n';
        rest.remove_prefix(length);
        if (StartsWith(rest, "\0"sv))
        {
            throw Error(place, "a zero byte: the file is not text, or is damaged");
        }
        // Python's csv module writes CR CR LF to a text file on Windows.
        const size_t ending = StartsWith(rest, "\r\r\n") ? 3 : StartsWith(rest, "\r\n") ? 2 : 1;
        rest.remove_prefix(std::min(ending, rest.size()));
    }
    if (Trim(text).empty())
    {
        throw Error(Place{file, 1}, "the file is empty");
    }
    if (guessed != nullptr)
    {
        *guessed = western.has_value();
    }
    return text;
}

Lines::Lines(std::string_view text, std::string_view file)
    : m_text(text),
      m_place{file, 1}
{
}

bool
Lines::Next()
{
    if (m_next >= m_text.size())
    {
        return false;
    }
    m_begin = m_next;
    m_place.line = m_count + 1;
    return Extend();
}

bool
Lines::Extend()
{
    if (m_next >= m_text.size())
    {
        return false;
    }
    m_next = std::min(m_text.find('\n', m_next), m_text.size()) + 1;
    ++m_count;
    return true;
}

std::string_view
Lines::Get() const
{
    return m_text.substr(m_begin, m_next - 1 - m_begin);
}

Place
Lines::GetPlace() const
{
    return m_place;
}

} // namespace ns3::bdris::detail
