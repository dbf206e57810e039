// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_ISOLATED_H
#define BD_RIS_ISOLATED_H

#include "ns3/object-factory.h"

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * Makes one of ns-3's objects for private use. Config::SetDefault() and the command line are meant
 * for the user's own objects of that type, and do not reach this one.
 *
 * \return an object whose attributes have the defaults that ns-3 was built with
 */
template <typename T>
Ptr<T>
CreateIsolated()
{
    ObjectFactory factory;
    factory.SetTypeId(T::GetTypeId());
    for (TypeId type = T::GetTypeId(); type.HasParent(); type = type.GetParent())
    {
        for (std::size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            const TypeId::AttributeInformation attribute = type.GetAttribute(i);
            if ((attribute.flags & TypeId::ATTR_CONSTRUCT) != 0 &&
                attribute.accessor->HasSetter() &&
                attribute.supportLevel == TypeId::SupportLevel::SUPPORTED)
            {
                factory.Set(attribute.name, *attribute.originalInitialValue);
            }
        }
    }
    return factory.Create<T>();
}

} // namespace ns3::bdris

#endif // BD_RIS_ISOLATED_H
