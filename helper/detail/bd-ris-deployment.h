// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_DEPLOYMENT_H
#define BD_RIS_DEPLOYMENT_H

#include "ns3/bd-ris-controller.h"
#include "ns3/bd-ris-records.h"
#include "ns3/bd-ris-target-phy.h"

#include <map>

namespace ns3::bdris::detail
{

/// One base station's objects, described for the log.
struct Deployment
{
    /// Values by their names.
    using Settings = std::map<std::string, std::string>;

    Ptr<BaseStationPhy> phy;                              ///< Has the medium and the surfaces.
    Ptr<Controller> controller;                           ///< Has the control link.
    std::shared_ptr<std::vector<Ptr<TargetPhy>>> targets; ///< May still grow.

    /// \return the base station and then the surfaces, as they stand now
    std::vector<SiteRecord> GetSites() const;

    /// \return every attribute and position as it stands now, and the usual flags as those make
    /// them
    Settings GetState() const;

    /// \return GetState(), and every default that has been set for other objects
    Settings GetSettings() const;

    /// \throws Error that names a setting which is no longer as in \p logged
    void RequireSettings(const Settings& logged) const;
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_DEPLOYMENT_H
