// SPDX-License-Identifier: GPL-2.0-or-later

// matio believes the sizes in a MAT-file of version 5 to 7, and stops short of the checksum of a
// compressed variable. From a damaged file it would give wrong numbers without a word, so the
// file's framing is checked here first. After a header of 128 bytes, such a file is a list of
// elements, each with a type, a length and data. An array is an element that holds more of them.

#include "bd-ris-compression.h"
#include "bd-ris-matrix-formats.h"

#include "ns3/bd-ris-error.h"

#include <algorithm>

namespace ns3::bdris::detail
{

namespace
{

constexpr uint64_t ARRAY_ELEMENT = 14;
constexpr uint64_t COMPRESSED_ELEMENT = 15;

/// Steps through a list of elements.
struct MatElements
{
    std::string_view rest;
    bool bigEndian;
    const std::string& file;

    void Require(bool condition) const
    {
        if (!condition)
        {
            throw Error(file, ": the MAT-file is damaged or cut short");
        }
    }

    /// \return the number in the four bytes from \p offset of \p bytes
    uint64_t Word(std::string_view bytes, size_t offset) const
    {
        Require(offset + 4 <= bytes.size());
        return ToUnsigned(bytes.substr(offset, 4), bigEndian);
    }

    /// \return the type and the data of the next element
    std::pair<uint64_t, std::string_view> Take()
    {
        // Up to four bytes of data share one word for their type and length.
        const uint64_t first = Word(rest, 0);
        const bool small = first > 0xffff;
        const uint64_t start = small ? 4 : 8;
        const uint64_t length = small ? first >> 16 : Word(rest, 4);
        Require(start + length <= rest.size());
        const auto data = rest.substr(start, length);
        const uint64_t unit = first == COMPRESSED_ELEMENT ? 1 : 8; // of padding
        rest.remove_prefix(
            std::min<uint64_t>((start + length + unit - 1) / unit * unit, rest.size()));
        return {first & 0xffff, data};
    }
};

/// Checks that an array of numbers has as many as its shape says.
void
CheckArray(MatElements parts)
{
    const uint64_t flags = parts.rest.empty() ? 0 : parts.Word(parts.Take().second, 0);
    const bool numeric = (flags & 0xff) >= 6 && (flags & 0xff) <= 15; // from double to uint64
    if (!numeric)
    {
        return;
    }
    const std::string_view lengths = parts.Take().second;
    std::vector<uint64_t> shape;
    for (size_t at = 0; at < lengths.size(); at += 4)
    {
        shape.push_back(parts.Word(lengths, at));
    }
    const bool empty = std::count(shape.begin(), shape.end(), 0) > 0;
    const uint64_t entries = empty ? 0 : CountEntries(shape, MAX_FILE_BYTES, parts.file);
    parts.Take(); // the name
    const bool complex = (flags & 0x800) != 0;
    for (int part = complex ? 2 : 1; part > 0 && !empty; --part)
    {
        constexpr uint64_t SIZE_OF_TYPE[] = {0, 1, 1, 2, 2, 4, 4, 4, 0, 8, 0, 0, 8, 8};
        const auto [type, numbers] = parts.Take();
        parts.Require(type < std::size(SIZE_OF_TYPE) && !numbers.empty() &&
                      numbers.size() == entries * SIZE_OF_TYPE[type]);
    }
}

} // namespace

void
CheckMatSizes(std::string_view bytes, const std::string& file)
{
    constexpr size_t HEADER = 128;
    MatElements variables{bytes.substr(std::min(HEADER, bytes.size())), false, file};
    variables.Require(bytes.size() >= HEADER);
    variables.bigEndian = bytes.substr(HEADER - 2, 2) == "MI";
    constexpr uint64_t HDF5_VERSION = 0x200; // of version 7.3, whose own library checks it
    if (ToUnsigned(bytes.substr(HEADER - 4, 2), variables.bigEndian) == HDF5_VERSION)
    {
        return;
    }
    for (uint64_t total = 0; !variables.rest.empty();)
    {
        auto element = variables.Take();
        std::string expanded;
        if (element.first == COMPRESSED_ELEMENT)
        {
            expanded = ExpandZlib(element.second, file);
            element = MatElements{expanded, variables.bigEndian, file}.Take();
        }
        total += std::max(expanded.size(), element.second.size());
        if (total > MAX_FILE_BYTES)
        {
            throw Error(file, ": expands to more than the limit of ", MAX_FILE_BYTES, " bytes");
        }
        if (element.first == ARRAY_ELEMENT)
        {
            CheckArray({element.second, variables.bigEndian, file});
        }
    }
}

} // namespace ns3::bdris::detail
