// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_COMPRESSION_H
#define BD_RIS_COMPRESSION_H

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::bdris::detail
{

// gzip files and zip archives, with zlib. Nothing may expand to more than MAX_FILE_BYTES, and that
// is checked before memory is taken for it. Without zlib, an Error names its package.

/// \return \p bytes, at most 8, as an unsigned number
uint64_t ToUnsigned(std::string_view bytes, bool bigEndian = false);

/// \return the content \p bytes of \p file: expanded if it is gzip, and otherwise as it is
std::string ExpandGzip(std::string bytes, const std::string& file);

/// \return what the zlib stream \p bytes in \p file holds \throws Error if it is damaged
std::string ExpandZlib(std::string_view bytes, const std::string& file);

/// One file in a zip archive.
struct ZipMember
{
    std::string_view name; ///< With its folders.
    std::string_view data; ///< As the archive holds it.
    bool deflated;         ///< Whether the data are compressed.
    uint64_t checksum;     ///< The CRC-32 of the content.
};

/// \return the members of the archive \p bytes, which they refer to \throws Error if it is damaged
std::vector<ZipMember> ListZip(std::string_view bytes, const std::string& file);

/// \return the content of \p member of the archive \p file \throws Error if it is damaged
std::string ExpandMember(const ZipMember& member, const std::string& file);

/// \return at most \p count bytes from the start of the content of \p member, unchecked
std::string PeekMember(const ZipMember& member, size_t count, const std::string& file);

} // namespace ns3::bdris::detail

#endif // BD_RIS_COMPRESSION_H
