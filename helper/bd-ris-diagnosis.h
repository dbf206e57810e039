// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_DIAGNOSIS_H
#define BD_RIS_DIAGNOSIS_H

#include "ns3/bd-ris-records.h"

#include <array>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * Counts the bursts without a fix by their cause, and suggests a remedy for the commonest one.
 */
class Diagnosis
{
  public:
    /// Counts \p record, unless it has a fix.
    void Add(const BurstRecord& record);

    /// \return the number of bursts that gave no fix because of \p cause
    uint64_t GetCount(MissCause cause) const;

    /// \return each kind of miss in words and its count, the commonest first
    std::vector<std::pair<std::string, uint64_t>> List() const;

    /// \return a few sentences on the commonest cause and what to try; empty if there was no miss
    std::string GetRemedy() const;

  private:
    /// The bursts that missed for one cause.
    struct Tally
    {
        uint64_t count = 0;     ///< Their number.
        double x = 0;           ///< The sum of the targets' true x, in m.
        double y = 0;           ///< The sum of the targets' true y, in m.
        double distance = 0;    ///< The sum of their distances to the nearest surface, in m.
        double shortfallDb = 0; ///< The sum of BurstRecord::shortfallDb.
    };

    std::array<Tally, MISS_CAUSES> m_tallies; ///< One for each MissCause.
};

} // namespace ns3::bdris

#endif // BD_RIS_DIAGNOSIS_H
