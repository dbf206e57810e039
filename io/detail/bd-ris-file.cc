// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-file.h"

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
        {"\x1f\x8b", "is compressed with gzip; unpack it first"},
        {"PK\3\4", "is a zip archive, such as .xlsx or .npz; save it as CSV"},
        {"\xd0\xcf\x11\xe0", "is an Excel workbook; save it as CSV"},
        {"MATLAB 5.0 MAT-file", "is a MAT-file; save it as CSV with writematrix"},
        {"MATLAB 7.3 MAT-file", "is a MAT-file; save it as CSV with writematrix"},
        {"\x93NUMPY", "is a NumPy array; save it as CSV with a header"},
        {"SQLite format 3", "is a database, not a text file"}};
    for (const auto& [magic, message] : KINDS)
    {
        if (StartsWith(bytes, magic))
        {
            throw Error(file, ": ", message);
        }
    }
}

/// Removes the first UTF-8 character of \p text. \return it, if it is valid
std::optional<uint32_t>
TakeUtf8(std::string_view& text)
{
    const auto first = static_cast<unsigned char>(text[0]);
    const size_t followers = first < 0x80 ? 0 : first < 0xe0 ? 1 : first < 0xf0 ? 2 : 3;
    if ((first & 0xc0) == 0x80 || first > 0xf4 || followers >= text.size())
    {
        return std::nullopt;
    }
    uint32_t code = followers == 0 ? first : first & (0x3fU >> followers);
    for (size_t i = 1; i <= followers; ++i)
    {
        if ((text[i] & 0xc0) != 0x80)
        {
            return std::nullopt;
        }
        code = code << 6 | (text[i] & 0x3f);
    }
    text.remove_prefix(followers + 1);
    constexpr uint32_t SMALLEST[] = {0, 0x80, 0x800, 0x10000};
    return code >= SMALLEST[followers] && IsCharacter(code) ? std::optional(code) : std::nullopt;
}

uint32_t
TakeWindows1252(std::string_view& text)
{
    // Where it differs from Latin-1. The five unassigned bytes keep their values.
    constexpr char16_t FROM_80[] = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
    const auto byte = static_cast<unsigned char>(text[0]);
    text.remove_prefix(1);
    return byte >= 0x80 && byte < 0xa0 ? FROM_80[byte - 0x80] : byte;
}

/// Appends \p run, which is bytes above 127, in its plain form.
void
AppendRun(std::string& text, std::string_view run)
{
    bool utf8 = true;
    for (auto rest = run; utf8 && !rest.empty();)
    {
        utf8 = TakeUtf8(rest).has_value();
    }
    // Western words seldom have three such letters in a row; those of other scripts do.
    if (!utf8 && run.size() - std::count(run.begin(), run.end(), '\xa0') >= 3)
    {
        text += UNREADABLE;
        return;
    }
    while (!run.empty())
    {
        const uint32_t code = utf8 ? TakeUtf8(run).value_or(0) : TakeWindows1252(run);
        if (code == 0xa0 || code == 0x2009 || code == 0x202f || code == 0x3000)
        {
            text += ' ';
        }
        else if (code == 0x2212)
        {
            text += '-';
        }
        else if (code != 0xfeff && code != 0x200b) // joined files have marks in the middle
        {
            AppendUtf8(text, code);
        }
    }
}

void
AppendLine(std::string& text, std::string_view line)
{
    const auto isAscii = [](char c) { return (c & 0x80) == 0; };
    while (!line.empty())
    {
        const size_t begin = std::find_if_not(line.begin(), line.end(), isAscii) - line.begin();
        const size_t end = std::find_if(line.begin() + begin, line.end(), isAscii) - line.begin();
        text += line.substr(0, begin);
        AppendRun(text, line.substr(begin, end - begin));
        line.remove_prefix(end);
    }
}

/// How characters are laid out in bytes.
struct Layout
{
    size_t width;
    bool bigEndian;
};

Layout
FindLayout(std::string_view bytes)
{
    // Without a mark, the first character is taken to be below U+0100.
    const auto zero = [bytes](size_t i) { return i < bytes.size() && bytes[i] == 0; };
    if (StartsWith(bytes, "\0\0\xfe\xff"sv) || (zero(0) && zero(1) && zero(2) && !zero(3)))
    {
        return {4, true};
    }
    if (StartsWith(bytes, "\xff\xfe\0\0"sv) || (!zero(0) && zero(1) && zero(2) && zero(3)))
    {
        return {4, false};
    }
    if (StartsWith(bytes, "\xfe\xff") || (zero(0) && !zero(1)))
    {
        return {2, true};
    }
    return {StartsWith(bytes, "\xff\xfe") || (!zero(0) && zero(1)) ? 2U : 1U, false};
}

std::string
Narrow(std::string_view bytes, Layout layout, const std::string& file)
{
    constexpr uint32_t CUT_SHORT = 0xffffffff;
    const auto take = [&bytes, layout] {
        if (bytes.size() < layout.width)
        {
            return CUT_SHORT;
        }
        uint32_t unit = 0;
        for (size_t i = 0; i < layout.width; ++i)
        {
            const char byte = bytes[layout.bigEndian ? i : layout.width - 1 - i];
            unit = unit << 8 | static_cast<unsigned char>(byte);
        }
        bytes.remove_prefix(layout.width);
        return unit;
    };
    std::string text;
    text.reserve(bytes.size() / layout.width);
    for (Place place{file, 1}; !bytes.empty();)
    {
        uint32_t code = take();
        if (layout.width == 2 && code >> 10 == 0xd800 >> 10)
        {
            const uint32_t low = take();
            code = low >> 10 == 0xdc00 >> 10 ? 0x10000 + ((code & 0x3ff) << 10) + (low & 0x3ff)
                                             : CUT_SHORT;
        }
        if (!IsCharacter(code))
        {
            throw Error(place, "not text, or UTF-", 8 * layout.width, " that is damaged");
        }
        place.line += code == '\n' ? 1 : 0;
        AppendUtf8(text, code);
    }
    return text;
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
DecodeText(std::string bytes, const std::string& file)
{
    RefuseKnownBinary(bytes, file);
    if (const Layout layout = FindLayout(bytes); layout.width > 1)
    {
        bytes = Narrow(bytes, layout, file);
    }
    std::string_view rest = bytes;
    rest.remove_prefix(StartsWith(rest, "\xef\xbb\xbf") ? 3 : 0);
    rest.remove_suffix(EndsWith(rest, "\x1a") ? 1 : 0); // DOS's end of file

    std::string text;
    text.reserve(rest.size() + 1);
    for (Place place{file, 1}; !rest.empty(); ++place.line)
    {
        const auto isEnd = [](char c) { return c == '\n' || c == '\r' || c == '\0'; };
        const size_t length = std::find_if(rest.begin(), rest.end(), isEnd) - rest.begin();
        AppendLine(text, rest.substr(0, length));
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
