// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-encoding.h"

#include "bd-ris-text.h"

#include <cerrno>

#ifdef BD_RIS_HAVE_ICONV
#include <iconv.h>
#endif

namespace ns3::bdris::detail
{

bool
IsUtf8(std::string_view bytes)
{
    // Unicode's table of well-formed sequences. The first byte narrows the range of the second.
    for (size_t at = 0; at < bytes.size();)
    {
        const auto first = static_cast<unsigned char>(bytes[at++]);
        if (first < 0x80)
        {
            continue;
        }
        const size_t end = at + (first < 0xe0 ? 1 : first < 0xf0 ? 2 : 3);
        if (first < 0xc2 || first > 0xf4 || end > bytes.size())
        {
            return false;
        }
        int low = first == 0xe0 ? 0xa0 : first == 0xf0 ? 0x90 : 0x80;
        int high = first == 0xed ? 0x9f : first == 0xf4 ? 0x8f : 0xbf;
        for (; at < end; ++at, low = 0x80, high = 0xbf)
        {
            const auto next = static_cast<unsigned char>(bytes[at]);
            if (next < low || next > high)
            {
                return false;
            }
        }
    }
    return true;
}

#ifdef BD_RIS_HAVE_ICONV

Converter::Converter(const std::string& encoding, const Place& place)
    : m_descriptor(iconv_open("UTF-8", encoding.c_str()))
{
    if (reinterpret_cast<intptr_t>(m_descriptor) == -1)
    {
        throw Error(place,
                    "iconv does not know the encoding ",
                    Quote(encoding),
                    "; save the file as UTF-8");
    }
}

Converter::~Converter()
{
    iconv_close(static_cast<iconv_t>(m_descriptor));
}

bool
Converter::Append(std::string& text, std::string_view bytes)
{
    char* input = const_cast<char*>(bytes.data()); // iconv only reads it
    size_t unread = bytes.size();
    while (unread > 0)
    {
        char block[1 << 14];
        char* output = block;
        size_t room = sizeof block;
        const size_t result =
            iconv(static_cast<iconv_t>(m_descriptor), &input, &unread, &output, &room);
        const bool invalid = result == static_cast<size_t>(-1) && errno != E2BIG;
        text.append(block, output);
        if (invalid)
        {
            return false;
        }
    }
    return true;
}

#else

Converter::Converter(const std::string&, const Place& place)
{
    throw Error(place,
                "this is not UTF-8, and bd-ris was built without iconv; save the file as UTF-8, or "
                "install the package libc6-dev and build again");
}

Converter::~Converter() = default;

bool
Converter::Append(std::string&, std::string_view)
{
    return false;
}

#endif

} // namespace ns3::bdris::detail
