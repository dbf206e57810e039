// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-xml.h"

#include "bd-ris-text.h"

#include <algorithm>
#include <exception>
#include <libxml/SAX2.h>
#include <libxml/parser.h>
#include <memory>

namespace ns3::bdris::detail
{

namespace
{

/// What libxml2's callbacks share while one file is read.
struct XmlStream
{
    const XmlElementHandler& onElement;
    const XmlTextHandler& onText;
    XmlElement element;
    size_t skippedLines; ///< Blank ones at the start, which libxml2 does not see.
    xmlParserCtxt* parser = nullptr;
    bool closed = false;             ///< Whether the root element has ended.
    bool atEnd = false;              ///< Whether libxml2 has been told that no more will come.
    std::exception_ptr failure = {}; ///< The first one.
};

/// Runs \p action on the XmlStream at \p data. No exception may pass through libxml2, which is C.
template <typename Action>
void
Guard(void* data, const Action& action)
{
    auto& stream = *static_cast<XmlStream*>(data);
    if (stream.failure)
    {
        return;
    }
    try
    {
        stream.element.place.line =
            stream.skippedLines + std::max(xmlSAX2GetLineNumber(stream.parser), 1);
        action(stream);
    }
    catch (...)
    {
        stream.failure = std::current_exception();
    }
}

const char*
ToChars(const xmlChar* text)
{
    return reinterpret_cast<const char*>(text);
}

void
OnStart(void* data,
        const xmlChar* name,
        const xmlChar* /* prefix */,
        const xmlChar* /* uri */,
        int /* namespaceCount */,
        const xmlChar** /* namespaces */,
        int attributeCount,
        int /* defaultedCount */,
        const xmlChar** attributes)
{
    Guard(data, [&](XmlStream& stream) {
        XmlElement& element = stream.element;
        element.path.emplace_back(ToChars(name));
        element.attributes.clear();
        // Each has five pointers: its name, prefix and URI, and the start and end of its value.
        for (const xmlChar** at = attributes; attributeCount-- > 0; at += 5)
        {
            if (at[1] == nullptr)
            {
                element.attributes.emplace_back(ToChars(at[0]),
                                                std::string_view(ToChars(at[3]), at[4] - at[3]));
            }
        }
        stream.onElement(element);
    });
}

void
OnEnd(void* data, const xmlChar*, const xmlChar*, const xmlChar*)
{
    Guard(data, [](XmlStream& stream) {
        stream.element.path.pop_back();
        stream.closed = stream.element.path.empty();
    });
}

void
OnText(void* data, const xmlChar* characters, int length)
{
    if (const auto text = Trim({ToChars(characters), static_cast<size_t>(length)}); !text.empty())
    {
        Guard(data, [text](XmlStream& stream) {
            stream.onText(text, stream.element.path, stream.element.place);
        });
    }
}

void
OnDoctype(void* data, const xmlChar*, const xmlChar*, const xmlChar*)
{
    Guard(data, [](XmlStream& stream) {
        xmlStopParser(stream.parser);
        throw Error(stream.element.place, "a DOCTYPE, which SUMO does not write, cannot be read");
    });
}

void
OnError(void* data, const xmlError& error)
{
    if (error.level != XML_ERR_FATAL) // such as a namespace that was never declared
    {
        return;
    }
    Guard(data, [&error](XmlStream& stream) {
        const Place& place = stream.element.place;
        if (stream.atEnd && !stream.closed)
        {
            throw Error(place, "the XML is cut short; did the program that wrote it finish?");
        }
        const std::string_view message = error.message != nullptr ? error.message : "";
        throw Error(place,
                    "the XML is not well-formed: ",
                    Printable(message.substr(0, message.find('\n'))));
    });
}

} // namespace

std::optional<std::string>
XmlElement::Find(std::string_view name) const
{
    const auto named = [name](const auto& attribute) { return attribute.first == name; };
    const auto attribute = std::find_if(attributes.begin(), attributes.end(), named);
    if (attribute == attributes.end())
    {
        return std::nullopt;
    }
    // Unless it may substitute entities, libxml2 replaces every reference but that to an ampersand.
    constexpr std::string_view AMPERSAND = "&#38;";
    std::string value(Trim(attribute->second));
    for (size_t at = 0; (at = value.find(AMPERSAND, at)) != std::string::npos; ++at)
    {
        value.erase(at + 1, AMPERSAND.size() - 1);
    }
    return value;
}

void
ReadXml(std::string_view text,
        const std::string& file,
        const XmlElementHandler& onElement,
        const XmlTextHandler& onText)
{
    xmlSAXHandler handler{};
    handler.initialized = XML_SAX2_MAGIC;
    handler.startElementNs = OnStart;
    handler.endElementNs = OnEnd;
    handler.characters = OnText;
    handler.cdataBlock = OnText;
    handler.internalSubset = OnDoctype;
    handler.serror = [](void* data, auto* error) { OnError(data, *error); }; // const from 2.12

    const auto blank = text.substr(0, text.find('<'));
    text.remove_prefix(blank.size());
    const size_t skippedLines = std::count(blank.begin(), blank.end(), '\n');
    XmlStream stream{onElement, onText, {{}, {file, 1}, {}}, skippedLines};
    xmlInitParser();
    const std::unique_ptr<xmlParserCtxt, void (*)(xmlParserCtxt*)> parser(
        xmlCreatePushParserCtxt(&handler, &stream, nullptr, 0, nullptr),
        xmlFreeParserCtxt);
    if (!parser)
    {
        throw Error(file, ": libxml2 cannot start");
    }
    stream.parser = parser.get();
    xmlCtxtUseOptions(parser.get(), XML_PARSE_NONET | XML_PARSE_IGNORE_ENC);
    while (!stream.atEnd && !stream.failure)
    {
        const auto block = text.substr(0, 1 << 16);
        text.remove_prefix(block.size());
        stream.atEnd = block.empty();
        xmlParseChunk(parser.get(), block.data(), static_cast<int>(block.size()), stream.atEnd);
    }
    if (stream.failure)
    {
        std::rethrow_exception(stream.failure);
    }
    if (!stream.closed || parser->wellFormed == 0)
    {
        throw Error(stream.element.place, "the XML is not well-formed");
    }
}

} // namespace ns3::bdris::detail
