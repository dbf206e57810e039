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

    double m_minGain = 0; ///< Attribute MinGain.
    std::vector<uint32_t>
        m_nextSweeper; ///< For each target, the surface that is next in line to sweep.
};

} // namespace ns3::bdris

#endif // BD_RIS_INFORMATION_SCHEDULER_H
