// SPDX-License-Identifier: GPL-2.0-or-later

// Prints the manual's page of attributes and trace sources, from what the classes register.

#include "ns3/bd-ris-flags.h"
#include "ns3/nstime.h"
#include "ns3/object-factory.h"
#include "ns3/pointer.h"

#include <iostream>
#include <map>
#include <sstream>

using namespace ns3;
using namespace ns3::bdris;

namespace
{

const std::string PREFIX = "ns3::bdris::";

const char* const INTRODUCTION =
    R"(.. Written by "utils/run bd-ris-attributes > doc/bd-ris-attributes.rst". Edit the classes instead.

Attributes and trace sources
============================

Each attribute is listed with its default. Set another with ``--ns3::bdris::Class::Name=value``, with
``Config::SetDefault``, or in a :doc:`scene <bd-ris-scenes>`. An antenna pattern or a part is given
by its type and any attributes of its own, as in ``ns3::CosineAntennaModel[HorizontalBeamwidth=120]``
or ``ns3::bdris::PositionTracker[MaxCoast=1s]``.

The medium, the radios, the surfaces, the controller, its transport and the monitor are aggregated to
their nodes, so a path such as ``/NodeList/*/$ns3::bdris::Monitor/Burst`` reaches a trace source.
``NS_LOG`` knows the components ``BdRisController``, ``BdRisControllerReading``, ``BdRisSurface``,
``BdRisTargetPhy``, ``BdRisBaseStationPhy`` and ``BdRisRecorder``.
)";

/// \return the default of \p attribute, as a user would write it
std::string
DefaultOf(const TypeId::AttributeInformation& attribute)
{
    const AttributeValue* value = PeekPointer(attribute.originalInitialValue);
    std::ostringstream text;
    if ((attribute.flags & TypeId::ATTR_CONSTRUCT) == 0)
    {
        text << "read-only";
    }
    else if (const auto* time = dynamic_cast<const TimeValue*>(value))
    {
        text << time->Get().GetSeconds() << " s";
    }
    else if (const auto* factory = dynamic_cast<const ObjectFactoryValue*>(value))
    {
        text << (factory->Get().GetTypeId().GetUid() == 0 ? ""
                                                          : factory->Get().GetTypeId().GetName());
    }
    else if (dynamic_cast<const PointerValue*>(value) == nullptr)
    {
        text << value->SerializeToString(attribute.checker);
    }
    return text.str().empty() ? "none" : text.str();
}

/// Prints \p text as an item of a list, in lines of at most 100 characters.
void
PrintItem(const std::string& text)
{
    std::istringstream words(text);
    std::string line = "*";
    for (std::string word; words >> word; line += " " + word)
    {
        if (line.size() + word.size() >= 100)
        {
            std::cout << line << '\n';
            line = " ";
        }
    }
    std::cout << line << '\n';
}

int
Main(int argc, char** argv)
{
    Flags flags(__FILE__, "Prints the manual's page of attributes and trace sources.");
    flags.Parse(argc, argv);
    std::map<std::string, TypeId> types;
    for (uint16_t i = 0; i < TypeId::GetRegisteredN(); ++i)
    {
        const TypeId type = TypeId::GetRegistered(i);
        if (type.GetName().rfind(PREFIX, 0) == 0 &&
            type.GetAttributeN() + type.GetTraceSourceN() > 0)
        {
            types[type.GetName().substr(PREFIX.size())] = type;
        }
    }
    std::cout << INTRODUCTION;
    for (const auto& [name, type] : types)
    {
        std::cout << '\n' << name << '\n' << std::string(name.size(), '-') << "\n\n";
        for (std::size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            const TypeId::AttributeInformation attribute = type.GetAttribute(i);
            PrintItem("``" + attribute.name + "`` (" + DefaultOf(attribute) +
                      "): " + attribute.help);
        }
        for (std::size_t i = 0; i < type.GetTraceSourceN(); ++i)
        {
            const TypeId::TraceSourceInformation source = type.GetTraceSource(i);
            PrintItem("Trace source ``" + source.name + "``: " + source.help);
        }
    }
    return 0;
}

} // namespace

int
main(int argc, char** argv)
{
    return GuardedMain(argc, argv, Main);
}
