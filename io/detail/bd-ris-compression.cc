// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-compression.h"

#include "bd-ris-text.h"

#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-limits.h"

#include <functional>
#include <memory>

#ifdef BD_RIS_HAVE_ZLIB
#define ZLIB_CONST
#include <zlib.h>
#endif

namespace ns3::bdris::detail
{

namespace
{

constexpr std::string_view GZIP_MAGIC = "\x1f\x8b";

/// What surrounds compressed data.
enum class Wrapping
{
    GZIP,
    ZLIB,
    NONE
};

/// Takes the next block of expanded bytes. \return whether it wants more
using Sink = std::function<bool(std::string_view)>;

#ifdef BD_RIS_HAVE_ZLIB

void
Inflate(std::string_view data, Wrapping wrapping, const std::string& file, const Sink& sink)
{
    z_stream stream{};
    const int window = wrapping == Wrapping::NONE ? -MAX_WBITS : MAX_WBITS;
    if (inflateInit2(&stream, window + (wrapping == Wrapping::GZIP ? 16 : 0)) != Z_OK)
    {
        throw Error(file, ": zlib cannot start");
    }
    const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream, inflateEnd);
    stream.next_in = reinterpret_cast<const Bytef*>(data.data());
    stream.avail_in = static_cast<uInt>(data.size());
    while (true)
    {
        char block[1 << 16];
        stream.next_out = reinterpret_cast<Bytef*>(block);
        stream.avail_out = sizeof block;
        const int status = inflate(&stream, Z_NO_FLUSH);
        if (status == Z_BUF_ERROR)
        {
            throw Error(
                file,
                ": the compressed data are cut short; did the program that wrote them finish?");
        }
        if (status != Z_OK && status != Z_STREAM_END)
        {
            throw Error(file,
                        ": the compressed data are damaged: ",
                        stream.msg ? stream.msg : zError(status));
        }
        if (!sink({block, sizeof block - stream.avail_out}))
        {
            return;
        }
        if (status == Z_STREAM_END)
        {
            // SUMO starts a new gzip member whenever it flushes. Zeros after the last are padding.
            const auto rest = data.substr(data.size() - stream.avail_in);
            if (wrapping != Wrapping::GZIP ||
                rest.find_first_not_of('\0') == std::string_view::npos)
            {
                return;
            }
            inflateReset(&stream);
        }
    }
}

uint64_t
Checksum(std::string_view bytes, const std::string&)
{
    return crc32(0, reinterpret_cast<const Bytef*>(bytes.data()), static_cast<uInt>(bytes.size()));
}

#else

[[noreturn]] void
RefuseWithoutZlib(const std::string& file)
{
    throw Error(
        file,
        ": compressed and .npz files need zlib, and bd-ris was built without it; install the "
        "package zlib1g-dev and build again");
}

void
Inflate(std::string_view, Wrapping, const std::string& file, const Sink&)
{
    RefuseWithoutZlib(file);
}

uint64_t
Checksum(std::string_view, const std::string& file)
{
    RefuseWithoutZlib(file);
}

#endif

/// Expands \p data twice: first only to count, since a size that a file states may be untrue.
std::string
Expand(std::string_view data, Wrapping wrapping, const std::string& file)
{
    uint64_t size = 0;
    Inflate(data, wrapping, file, [&size](std::string_view block) {
        size += block.size();
        return size <= MAX_FILE_BYTES;
    });
    if (size > MAX_FILE_BYTES)
    {
        throw Error(file, ": expands to more than the limit of ", MAX_FILE_BYTES, " bytes");
    }
    std::string content;
    content.reserve(size);
    Inflate(data, wrapping, file, [&content](std::string_view block) {
        content += block;
        return true;
    });
    return content;
}

/// A part of a zip archive, whose fields are little-endian numbers at fixed offsets.
struct ZipRecord
{
    std::string_view bytes;  ///< From the record's start.
    const std::string& file; ///< For messages.

    void Require(bool condition) const
    {
        if (!condition)
        {
            throw Error(file, ": the zip archive is damaged or cut short");
        }
    }

    std::string_view Take(uint64_t offset, uint64_t count) const
    {
        Require(offset <= bytes.size() && count <= bytes.size() - offset);
        return bytes.substr(offset, count);
    }

    uint64_t Number(uint64_t offset, uint64_t count) const
    {
        return ToUnsigned(Take(offset, count));
    }

    /// \return the record at \p offset, which must start with \p signature
    ZipRecord At(uint64_t offset, std::string_view signature) const
    {
        Require(Take(offset, signature.size()) == signature);
        return {bytes.substr(offset), file};
    }
};

/// \return the member that \p entry of the directory describes
ZipMember
ReadMember(const ZipRecord& archive, const ZipRecord& entry)
{
    const std::string_view name = entry.Take(46, entry.Number(28, 2));
    const uint64_t method = entry.Number(10, 2);
    constexpr uint64_t DEFLATE = 8;
    if ((entry.Number(8, 2) & 1) != 0 || (method != 0 && method != DEFLATE))
    {
        throw Error(archive.file,
                    ": ",
                    Quote(name),
                    " is encrypted, or compressed as NumPy does not");
    }
    // A number that is all ones stands for the next one in the extra field of type 1 (Zip64).
    const ZipRecord extras{entry.Take(46 + name.size(), entry.Number(30, 2)), archive.file};
    uint64_t numbers[] = {entry.Number(24, 4), entry.Number(20, 4), entry.Number(42, 4)};
    uint64_t taken = 0;
    for (uint64_t& number : numbers)
    {
        if (number == 0xffffffff)
        {
            uint64_t field = 0;
            while (extras.Number(field, 2) != 1)
            {
                field += 4 + extras.Number(field + 2, 2);
            }
            number = extras.Number(field + 4 + 8 * taken++, 8);
        }
    }
    const uint64_t storedSize = numbers[1];
    const ZipRecord header = archive.At(numbers[2], "PK\3\4");
    return {name,
            header.Take(30 + header.Number(26, 2) + header.Number(28, 2), storedSize),
            method == DEFLATE,
            entry.Number(16, 4)};
}

} // namespace

uint64_t
ToUnsigned(std::string_view bytes, bool bigEndian)
{
    uint64_t value = 0;
    for (size_t i = 0; i < bytes.size(); ++i)
    {
        value =
            value << 8 | static_cast<unsigned char>(bytes[bigEndian ? i : bytes.size() - 1 - i]);
    }
    return value;
}

std::string
ExpandGzip(std::string bytes, const std::string& file)
{
    if (!StartsWith(bytes, GZIP_MAGIC))
    {
        return bytes;
    }
    std::string content = Expand(bytes, Wrapping::GZIP, file);
    if (StartsWith(content, GZIP_MAGIC))
    {
        throw Error(file, ": is compressed with gzip twice; unpack it once");
    }
    return content;
}

std::string
ExpandZlib(std::string_view bytes, const std::string& file)
{
    return Expand(bytes, Wrapping::ZLIB, file);
}

std::vector<ZipMember>
ListZip(std::string_view bytes, const std::string& file)
{
    const ZipRecord archive{bytes, file};
    const ZipRecord end = archive.At(bytes.rfind("PK\5\6"), "PK\5\6");
    end.Take(22, end.Number(20, 2)); // the comment, which ends the archive
    std::vector<ZipMember> members;
    uint64_t offset = end.Number(16, 4);
    for (uint64_t count = end.Number(10, 2); count > 0; --count)
    {
        const ZipRecord entry = archive.At(offset, "PK\1\2");
        members.push_back(ReadMember(archive, entry));
        offset += 46 + entry.Number(28, 2) + entry.Number(30, 2) + entry.Number(32, 2);
    }
    return members;
}

std::string
ExpandMember(const ZipMember& member, const std::string& file)
{
    std::string content =
        member.deflated ? Expand(member.data, Wrapping::NONE, file) : std::string(member.data);
    if (Checksum(content, file) != member.checksum)
    {
        throw Error(file, ": ", Quote(member.name), " is damaged: its checksum is wrong");
    }
    return content;
}

std::string
PeekMember(const ZipMember& member, size_t count, const std::string& file)
{
    if (!member.deflated)
    {
        return std::string(member.data.substr(0, count));
    }
    std::string start;
    Inflate(member.data, Wrapping::NONE, file, [&](std::string_view block) {
        start += block.substr(0, count - start.size());
        return start.size() < count;
    });
    return start;
}

} // namespace ns3::bdris::detail
