// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_BLOCKER_H
#define BD_RIS_BLOCKER_H

#include "ns3/bd-ris-path.h"
#include "ns3/nstime.h"
#include "ns3/object.h"

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * A person or a vehicle that shadows paths: a screen with four knife edges, which turns to face
 * each path, as in blockage model B of 3GPP TR 38.901. Aggregate it to a Node that has a
 * MobilityModel. Like a Building, it then acts on every Medium, whatever its channel, until the
 * simulation is destroyed. It does not shadow the paths that end at its own node.
 */
class Blocker : public Object
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    ~Blocker() override;

    /**
     * \param kind "person" (0.3 m wide and 1.7 m high) or "vehicle" (4.8 m and 1.4 m)
     * \return a blocker of the size that TR 38.901 recommends
     * \throws Error for any other kind
     */
    static Ptr<Blocker> Make(const std::string& kind);

    /// Puts it in the scene from \p start to \p stop inclusive. Without any such time, it always
    /// is.
    void AddPresence(Time start, Time stop);

    /// Weakens \p paths, which lead from \p from to \p to, by all blockers, at \p wavelength in m.
    /// A path that loses more than 6 dB, as it does at the edge of a shadow, becomes obstructed.
    static void ShadowAll(const Endpoint& from,
                          const Endpoint& to,
                          double wavelength,
                          Paths& paths);

  protected:
    void NotifyNewAggregate() override;
    void DoDispose() override;

  private:
    /// \return whether it is in the scene at \p time
    bool IsPresent(Time time) const;
    /// Leaves the list of blockers.
    void Withdraw();
    /// \return the amplitude that it leaves of \p path from \p from to \p to, at \p wavelength,
    /// when its middle is at \p centre
    double GetTransmission(const Point& centre,
                           const Path& path,
                           const Point& from,
                           const Point& to,
                           double wavelength) const;

    double m_width = 0;                          ///< Attribute Width.
    double m_height = 0;                         ///< Attribute Height.
    double m_nodeHeight = 0;                     ///< Attribute NodeHeight.
    std::vector<std::pair<Time, Time>> m_visits; ///< When it is in the scene.
    MobilityModel* m_mobility = nullptr;         ///< Its node's, which lives as long as it does.
};

} // namespace ns3::bdris

#endif // BD_RIS_BLOCKER_H
