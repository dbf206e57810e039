// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_FILE_H
#define BD_RIS_FILE_H

#include "ns3/bd-ris-error.h"

#include <cstdio>
#include <functional>
#include <string>
#include <string_view>

// Users' files as bytes, and as text in one form whatever saved them.

namespace ns3::bdris::detail
{

/// U+FFFD, which stands for characters in an unknown code page.
constexpr std::string_view UNREADABLE = "\xef\xbf\xbd";

/// A line of a file, counted from 1. It prints as the start of a message.
struct Place
{
    std::string_view file; ///< As the user named it.
    size_t line;           ///< From 1.
};

/// Prints "FILE:LINE: ".
std::ostream& operator<<(std::ostream& stream, const Place& place);

/// \return all of \p path, which may be a pipe \throws Error, also if it is over MAX_FILE_BYTES
std::string ReadBytes(const std::string& path);

/**
 * Puts what \p write writes in the place of \p path, all at once: after a failure the old file is
 * still there. A pipe or a device is written directly.
 * \throws Error if anything fails
 */
void ReplaceFile(const std::string& path, const std::function<void(std::FILE*)>& write);

/**
 * Reads UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and expands gzip first. Bytes
 * that are not valid UTF-8 are in the encoding that an XML declaration names. Without one, they are
 * taken as Windows-1252 where they could be Western letters, and become UNREADABLE elsewhere.
 * \param bytes a file's content
 * \param file its name, for messages
 * \param guessed if given, is set to whether any bytes were taken as Windows-1252
 * \return UTF-8 with "\n" between lines, and plain spaces and minus signs for typeset ones
 * \throws Error if \p bytes is not text, or is empty
 */
std::string DecodeText(std::string bytes, const std::string& file, bool* guessed = nullptr);

/// Steps through decoded text.
class Lines
{
  public:
    /// \param text must outlive this object \param file its name, for messages
    Lines(std::string_view text, std::string_view file);

    /// Moves to the next line. \return false at the end
    bool Next();

    /// Adds the next line to the present one, which keeps its number. \return false at the end
    bool Extend();

    /// \return the present line, without its line break
    std::string_view Get() const;

    /// \return where the present line starts
    Place GetPlace() const;

  private:
    std::string_view m_text; ///< All of it.
    Place m_place;           ///< Of the present line.
    size_t m_begin = 0;      ///< Offset of the present line.
    size_t m_next = 0;       ///< Offset of the next one.
    size_t m_count = 0;      ///< Lines before m_next.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_FILE_H
