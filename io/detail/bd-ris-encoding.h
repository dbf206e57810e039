// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_ENCODING_H
#define BD_RIS_ENCODING_H

#include "bd-ris-file.h"

namespace ns3::bdris::detail
{

/// \return whether \p bytes are valid UTF-8
bool IsUtf8(std::string_view bytes);

/// Turns text in one encoding into UTF-8, with iconv.
class Converter
{
  public:
    /**
     * \param encoding as iconv names it
     * \param place where the text starts, for messages
     * \throws Error if the encoding is unknown, or the module was built without iconv
     */
    Converter(const std::string& encoding, const Place& place);
    ~Converter();
    Converter(const Converter&) = delete;
    Converter& operator=(const Converter&) = delete;

    /// Appends \p bytes to \p text, as far as they are valid. \return whether all of them were
    bool Append(std::string& text, std::string_view bytes);

  private:
    [[maybe_unused]] void* m_descriptor = nullptr; ///< An iconv_t.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_ENCODING_H
