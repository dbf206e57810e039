// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_GENIE_TRACKER_H
#define BD_RIS_GENIE_TRACKER_H

#include "ns3/bd-ris-tracker.h"
#include "ns3/nstime.h"

#include <map>

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * The baseline that is told where targets truly are. It aims every surface at the truth and never
 * searches; the fixes still come from the pilots alone. LocalizationHelper::EnableGenie() installs
 * it.
 */
class GenieTracker : public Tracker
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    /// Gives the position of a target, by its number, at a time that is now or just ahead.
    using Genie = std::function<Point(uint32_t, Time)>;

    /// \param genie tells the truth
    void SetGenie(Genie genie);

    std::vector<Beam> Predict(const TrackerContext& context) override;
    std::optional<PositionFix> Update(const TrackerContext& context,
                                      std::vector<SurfaceReport>& reports) override;
    void Forget(uint32_t target) override;

  protected:
    void DoDispose() override;

  private:
    Genie m_genie; ///< Tells the truth.
    std::map<uint32_t, std::vector<double>>
        m_amplitudes; ///< Each target's last |β| at each surface.
};

} // namespace ns3::bdris

#endif // BD_RIS_GENIE_TRACKER_H
