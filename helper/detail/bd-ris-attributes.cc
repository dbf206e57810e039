// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-attributes.h"

#include "../../io/detail/bd-ris-text.h"

#include "ns3/double.h"
#include "ns3/nstime.h"
#include "ns3/object-factory.h"
#include "ns3/pointer.h"
#include "ns3/vector.h"

#include <algorithm>
#include <map>

namespace ns3::bdris::detail
{

namespace
{

std::string ToText(const TypeId::AttributeInformation& attribute,
                   const AttributeValue* value,
                   int depth = 0);

/// Sets \p value to the \p attribute of \p object. \return whether it can be read
bool
Read(const Object& object, const TypeId::AttributeInformation& attribute, AttributeValue& value)
{
    return attribute.supportLevel == TypeId::SupportLevel::SUPPORTED &&
           attribute.accessor->HasGetter() && attribute.accessor->Get(&object, value);
}

/// \return `TYPE[Attribute=value|...]` for \p object, which lies within \p depth others
std::string
ToText(const Object& object, int depth)
{
    std::string list;
    // The depth is limited because objects may point at one another.
    for (TypeId type = object.GetInstanceTypeId(); depth < 3 && type.HasParent();
         type = type.GetParent())
    {
        for (size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            const auto attribute = type.GetAttribute(i);
            const Ptr<AttributeValue> value = attribute.checker->Create();
            if (Read(object, attribute, *value))
            {
                list += (list.empty() ? "[" : "|") + attribute.name + "=" +
                        ToText(attribute, PeekPointer(value), depth + 1);
            }
        }
    }
    return object.GetInstanceTypeId().GetName() + list + (list.empty() ? "" : "]");
}

/// ns-3 prints six digits of a number, and the address of an object.
std::string
ToText(const TypeId::AttributeInformation& attribute, const AttributeValue* value, int depth)
{
    if (const auto* number = dynamic_cast<const DoubleValue*>(value))
    {
        return FormatNumber(number->Get());
    }
    if (const auto* time = dynamic_cast<const TimeValue*>(value))
    {
        return std::to_string(time->Get().GetNanoSeconds()) + "ns";
    }
    if (const auto* vector = dynamic_cast<const Vector3DValue*>(value))
    {
        const Vector v = vector->Get();
        return FormatNumber(v.x) + ":" + FormatNumber(v.y) + ":" + FormatNumber(v.z);
    }
    if (const auto* pointer = dynamic_cast<const PointerValue*>(value))
    {
        const Ptr<Object> object = pointer->GetObject();
        return object ? ToText(*object, depth) : "";
    }
    const auto* factory = dynamic_cast<const ObjectFactoryValue*>(value);
    if (factory != nullptr && !factory->Get().IsTypeIdSet())
    {
        return "";
    }
    std::string text = value->SerializeToString(attribute.checker);
    if (factory != nullptr && EndsWith(text, "[]"))
    {
        text.resize(text.size() - 2);
    }
    return text;
}

} // namespace

NamedValues
GetAttributeDefaults()
{
    NamedValues values;
    for (uint16_t i = 0; i < TypeId::GetRegisteredN(); ++i)
    {
        const TypeId type = TypeId::GetRegistered(i);
        if (!StartsWith(type.GetName(), "ns3::bdris::"))
        {
            continue;
        }
        for (size_t j = 0; j < type.GetAttributeN(); ++j)
        {
            const auto attribute = type.GetAttribute(j);
            if ((attribute.flags & TypeId::ATTR_CONSTRUCT) != 0 && attribute.accessor->HasSetter())
            {
                values.emplace_back(type.GetAttributeFullName(j),
                                    ToText(attribute, PeekPointer(attribute.initialValue)));
            }
        }
    }
    std::sort(values.begin(), values.end());
    return values;
}

NamedValues
GetChangedDefaults()
{
    NamedValues values;
    for (uint16_t i = 0; i < TypeId::GetRegisteredN(); ++i)
    {
        const TypeId type = TypeId::GetRegistered(i);
        for (size_t j = 0; j < type.GetAttributeN(); ++j)
        {
            const auto attribute = type.GetAttribute(j);
            if (attribute.initialValue != attribute.originalInitialValue)
            {
                values.emplace_back(type.GetAttributeFullName(j),
                                    ToText(attribute, PeekPointer(attribute.initialValue)));
            }
        }
    }
    return values;
}

NamedValues
ListAttributes(const std::vector<Ptr<const Object>>& objects)
{
    std::map<std::string, std::string> values;
    std::map<TypeId, int> seen;
    for (const Ptr<const Object>& object : objects)
    {
        const int index = seen[object->GetInstanceTypeId()]++;
        for (TypeId type = object->GetInstanceTypeId(); type.HasParent(); type = type.GetParent())
        {
            for (size_t i = 0; i < type.GetAttributeN(); ++i)
            {
                const auto attribute = type.GetAttribute(i);
                const Ptr<AttributeValue> value = attribute.checker->Create();
                if (!Read(*object, attribute, *value))
                {
                    continue;
                }
                const std::string name = type.GetAttributeFullName(i);
                const std::string text = ToText(attribute, PeekPointer(value));
                if (values.emplace(name, text).first->second != text)
                {
                    values.emplace(name + "[" + std::to_string(index) + "]", text);
                }
            }
        }
    }
    return {values.begin(), values.end()};
}

} // namespace ns3::bdris::detail
