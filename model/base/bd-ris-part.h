// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_PART_H
#define BD_RIS_PART_H

#include "ns3/bd-ris-error.h"
#include "ns3/object-factory.h"

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * Holds a replaceable part of an object, such as a Controller's Tracker. The attribute that chooses
 * the part is an ObjectFactory, written `TYPE` or `TYPE[Attribute=value|...]`. A pointer would not
 * do: Config::SetDefault() would make one part, and every owner would share it.
 */
template <typename Base>
class Part
{
  public:
    /// \return the value of an attribute that chooses the kind \p Kind
    template <typename Kind>
    static ObjectFactoryValue Default()
    {
        ObjectFactory factory;
        factory.SetTypeId(Kind::GetTypeId());
        return factory;
    }

    /// Makes the part with \p factory. \throws Error unless that makes a Base
    void Make(const ObjectFactory& factory)
    {
        const TypeId type = factory.GetTypeId();
        if (type.GetUid() == 0 || !type.IsChildOf(Base::GetTypeId()) || !type.HasConstructor())
        {
            throw Error(type.GetUid() == 0 ? "an empty ObjectFactory" : type.GetName(),
                        " is not a kind of ",
                        Base::GetTypeId().GetName(),
                        " that can be created");
        }
        m_object = factory.Create<Base>();
        m_factory = factory;
    }

    /// Takes \p object as the part. \throws Error if it is null
    void Set(Ptr<Base> object)
    {
        if (!object)
        {
            throw Error("expected an ", Base::GetTypeId().GetName(), ", not a null pointer");
        }
        m_object = object;
        m_factory = ObjectFactory();
        m_factory.SetTypeId(object->GetInstanceTypeId());
    }

    /// \return the part; null before there is one
    const Ptr<Base>& Get() const
    {
        return m_object;
    }

    /// \return the part
    Base* operator->() const
    {
        return PeekPointer(m_object);
    }

    /// \return the value of the attribute that chooses the part
    const ObjectFactory& GetFactory() const
    {
        return m_factory;
    }

  private:
    ObjectFactory m_factory; ///< Names the part's type.
    Ptr<Base> m_object;      ///< The part.
};

} // namespace ns3::bdris

#endif // BD_RIS_PART_H
