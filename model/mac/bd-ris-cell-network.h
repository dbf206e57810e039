// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_CELL_NETWORK_H
#define BD_RIS_CELL_NETWORK_H

#include "ns3/bd-ris-controller.h"

namespace ns3::bdris
{

namespace detail
{
class CellMap;
class ReportReader;
} // namespace detail

/**
 * \ingroup bd-ris
 * Makes several base stations one network. It sees that each target is served by one of them, hands
 * it over with its track when another would locate it better, and lets stations pool their
 * measurements. Stations talk through their Transports. Like a Controller, it knows of a target's
 * position only what the track says.
 */
class CellNetwork : public Object
{
  public:
    /// Gives the number of the station that a target, by its number, hears best; nothing if it
    /// hears none. It stands for the cell search that a real terminal makes on the downlink.
    using CellSearch = std::function<std::optional<uint32_t>(uint32_t)>;

    /// \return the type's identifier
    static TypeId GetTypeId();

    CellNetwork();
    ~CellNetwork() override;

    /// Adds the station that has \p phy and \p controller. Every controller must be given all
    /// targets by Controller::AddTarget(), in the same order. \throws Error after Prepare()
    void AddStation(Ptr<BaseStationPhy> phy, Ptr<Controller> controller);

    /// \param search finds a cell for a target that is new, or has long had no fix
    void SetCellSearch(CellSearch search);

    /// \copydoc Controller::AddPresence
    void AddPresence(uint32_t target, Time start, Time stop);

    /// Prepares every controller, and introduces the schedulers to one another. The first target
    /// does this if nothing has before. \throws Error if the cells do not fit together
    void Prepare();

    /// \return the station that serves \p target; nothing if it is absent, or on its way between
    /// two
    std::optional<uint32_t> GetStation(uint32_t target) const;

    /**
     * The signature of the trace source HandOver.
     * \param target the target's number
     * \param from the station that served it
     * \param to the one that does from now on
     */
    using HandOverCallback = void (*)(uint32_t target, uint32_t from, uint32_t to);

  protected:
    void DoDispose() override;

  private:
    /// One cell.
    struct Station
    {
        Ptr<BaseStationPhy> phy;    ///< Its receiver.
        Ptr<Controller> controller; ///< Its control loop.
        Ptr<detail::Pool> pool;     ///< Pools its measurements; null if they are not.
    };

    /// One target.
    struct Target
    {
        std::optional<Time> lastStop;    ///< The end of its latest span of presence.
        Time stop;                       ///< The end of the present one.
        std::optional<uint32_t> station; ///< The station that serves it.
        uint32_t moves = 0;              ///< Counts its arrivals and hand-overs.
        uint32_t confirmed = 0;          ///< That count when a hand-over was last confirmed.
        Time lastFix;                    ///< When it last had a fix, or searched for a cell.
        Time nextReview;                 ///< When the cells are next compared for it.
    };

    /// \throws Error if the cells have settings that cannot work together
    void Check() const;
    /// Gives \p target, which has appeared and stays until \p stop, its first cell.
    void Admit(uint32_t target, Time stop);
    /// Hands the target of \p estimate over if \p station should no longer serve it.
    void Review(uint32_t station, const BurstEstimate& estimate);
    /// \return the neighbour of \p station that is clearly better at \p position, if there is one
    std::optional<uint32_t> FindBetter(uint32_t station, const Point& position) const;
    /// Takes \p target \p from one station, and offers it \p to another, \p withTrack or without.
    void HandOver(uint32_t target, uint32_t from, uint32_t to, bool withTrack);
    /// Sends \p offer, the hand-over number \p move of \p target, \p from one station \p to
    /// another, until it is confirmed.
    void Offer(uint32_t target,
               uint32_t move,
               uint32_t from,
               uint32_t to,
               const Transport::Report& offer);
    /// Has \p station take the target in \p offer.
    void Take(uint32_t station, detail::ReportReader& offer);
    /// Acts on a \p report that has reached \p station.
    void Receive(uint32_t station, const Transport::Report& report);

    bool m_handOver = false; ///< Attribute HandOver.
    double m_hysteresis = 0; ///< Attribute Hysteresis.
    Time m_reviewInterval;   ///< Attribute ReviewInterval.
    Time m_maxSilence;       ///< Attribute MaxSilence.
    bool m_pooling = false;  ///< Attribute Pooling.

    std::vector<Station> m_stations;        ///< By number.
    std::vector<Target> m_targets;          ///< By number.
    CellSearch m_search;                    ///< Finds a cell for a target without a track.
    std::unique_ptr<detail::CellMap> m_map; ///< Rates the cells; null before Prepare().
    TracedCallback<uint32_t, uint32_t, uint32_t> m_handedOver; ///< Trace source HandOver.
};

} // namespace ns3::bdris

#endif // BD_RIS_CELL_NETWORK_H
