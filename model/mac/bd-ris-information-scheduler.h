// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_INFORMATION_SCHEDULER_H
#define BD_RIS_INFORMATION_SCHEDULER_H

#include "ns3/bd-ris-round-robin-scheduler.h"

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * The default scheduler. Targets take turns as with the RoundRobinScheduler, but each burst uses
 * only the surfaces that add most information on the position. The codes then stay short enough
 * for the frames that sweeps and designs need, however many surfaces there are.
 */
class InformationScheduler : public RoundRobinScheduler
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    Turn TakeTurn(const TurnRequest& request) override;
    std::size_t GetLeastSurfaces(std::size_t surfaces) const override;

  private:
    /// \return the surfaces that are aimed in \p turn, the most useful first, without those that
    /// would lengthen the codes for too little
    std::vector<uint32_t> RankAimed(const LoopSettings& settings, const Turn& turn) const;

    /// What is kept about one target.
    struct History
    {
        uint32_t sweeps = 0; ///< How many surfaces have had their turn to sweep for it.
        uint32_t turns = 0;  ///< How many turns it has had.
    };

    /// \return the history of \p target
    History& GetHistory(uint32_t target);

    /// \return \p beams of \p target, without those that alone keep it from sharing a burst
    std::vector<Beam> Spare(uint32_t target, std::vector<Beam> beams);

    double m_minGain = 0;             ///< Attribute MinGain.
    std::vector<History> m_histories; ///< One for each target.
};

} // namespace ns3::bdris

#endif // BD_RIS_INFORMATION_SCHEDULER_H
