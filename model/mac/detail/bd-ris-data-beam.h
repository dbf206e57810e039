// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_DATA_BEAM_H
#define BD_RIS_DATA_BEAM_H

#include "ns3/bd-ris-base-station-phy.h"
#include "ns3/bd-ris-burst-estimate.h"
#include "ns3/bd-ris-tracker.h"
#include "ns3/bd-ris-transport.h"

#include <map>

namespace ns3::bdris::detail
{

/**
 * Points surfaces between users and the base station. A user gets one surface only, because the
 * phase between two reflections would need its position to a fraction of a wavelength. Users that
 * cannot all have a surface of their own take turns, each of which lasts for a round of bursts.
 */
class DataBeam
{
  public:
    /// What is known of a user after its burst.
    struct Input
    {
        uint32_t target;                           ///< The user.
        const std::vector<SurfaceView>& views;     ///< The surfaces.
        const std::vector<SurfaceReport>& reports; ///< What each of them found.
        std::vector<Beam> beams; ///< Where each expects the user while the data beam stands.
    };

    /// Makes \p targets the users. Surfaces stay as they are until one of these is found.
    void SetUsers(const std::vector<uint32_t>& targets);

    /// \return whether \p target is a user
    bool HasUser(uint32_t target) const;

    /// Gives \p target, which has left, no surface until it is found again.
    void Forget(uint32_t target);

    /// \return the surface whose last order was to serve \p target, if any
    std::optional<std::size_t> GetSurface(uint32_t target) const;

    /**
     * Shares the surfaces out, orders those whose aim changes, and makes mirrors of those that no
     * longer serve. If no surface has found the user, it keeps its last aims.
     * \param input what is known of the user
     * \param phy the base station, which has the surfaces
     * \param transport carries the orders
     * \param estimate the burst's, to which the cost of the orders is added
     */
    void Steer(const Input& input,
               const BaseStationPhy& phy,
               Transport& transport,
               BurstEstimate& estimate);

  private:
    /// A way to serve a user.
    struct Aim
    {
        std::size_t surface; ///< What reflects.
        Direction direction; ///< Where it sees the user.
        double strength;     ///< The amplitude of the link, up to a factor that is the user's own.
        bool behind;         ///< Whether the user is behind a surface that transmits.
    };

    /// A target to be served.
    struct User
    {
        uint32_t target;            ///< Its number.
        std::vector<Aim> aims = {}; ///< Those that are worth using, the strongest first.
        bool heard = false;         ///< Whether it has had a burst in this turn.
    };

    /// For each surface that serves, its user's place in the queue.
    using Assignment = std::map<std::size_t, std::size_t>;

    /// \return the aims that are worth using, from a burst's \p input and \p estimate
    std::vector<Aim> FindAims(const Input& input, const BurstEstimate& estimate) const;

    /// Ends a turn: those that were served go to the back of the queue.
    void Rotate();

    /// Gives the user at \p place a surface in \p assignment if it can, by moving others to
    /// surfaces that are not yet \p tried. \return whether it could
    bool Assign(std::size_t place, Assignment& assignment, std::vector<bool>& tried) const;

    std::vector<User> m_queue;                 ///< The users; earlier ones choose first.
    std::map<std::size_t, uint32_t> m_serving; ///< The target that each surface was told to serve.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_DATA_BEAM_H
