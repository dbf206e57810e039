// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_DEPLOYMENT_H
#define BD_RIS_DEPLOYMENT_H

#include "ns3/bd-ris-localization-helper.h"

#include <map>

namespace ns3::bdris::detail
{

/// A helper's objects, described for the log.
struct Deployment
{
    /// Values by their names.
    using Settings = std::map<std::string, std::string>;

    std::vector<LocalizationHelper::Station> stations; ///< At least one.
    std::vector<Ptr<Surface>> surfaces;                ///< At least one.
    Ptr<CellNetwork> network; ///< Counts only if there are several stations.
    std::shared_ptr<std::vector<Ptr<TargetPhy>>> targets; ///< May still grow.

    /// \return the base stations and then the surfaces, as they stand now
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
