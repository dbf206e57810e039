// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-tracker.h"

namespace ns3::bdris
{

NS_OBJECT_ENSURE_REGISTERED(Tracker);

TypeId
Tracker::GetTypeId()
{
    static TypeId tid = TypeId("ns3::bdris::Tracker").SetParent<Object>().SetGroupName("BdRis");
    return tid;
}

void
Tracker::Forget(uint32_t /*target*/)
{
}

std::optional<TrackState>
Tracker::Export(uint32_t /*target*/) const
{
    return std::nullopt;
}

void
Tracker::Adopt(const TrackerContext& /*context*/, const TrackState& /*track*/)
{
}

Eigen::Matrix3d
Tracker::ExpectInformation(const TrackerContext& context,
                           std::size_t surface,
                           const Beam& beam,
                           const Point& position)
{
    Eigen::Matrix3d information = Eigen::Matrix3d::Zero();
    const SurfaceView& view = context.views[surface];
    if (!view.channel)
    {
        return information;
    }
    const Pose& pose = view.array.pose;
    const double amplitude =
        beam.amplitude > 0
            ? beam.amplitude
            : std::sqrt(context.power) * std::abs(HopGain((position - pose.position).norm(),
                                                          view.array.geometry.wavelength));
    // A confirming burst spends about half of its power on looking for sidelobes.
    const double snr = std::pow(amplitude * view.channel->GetSingularValues()[0], 2) *
                       static_cast<double>(beam.aperture.Size()) * context.settings.energyToNoise *
                       (beam.mode == Mode::TRACK ? 1 : 0.5);
    const Direction sharpness = beam.aperture.Sharpness(beam.direction);
    const Eigen::Matrix3d jacobian = pose.Jacobian(position);
    const Unknowns unknowns = context.settings.surfaces[surface].unknowns;
    for (int i = 0; i < unknowns.Count(); ++i)
    {
        const Point slope = sharpness[unknowns[i]] * jacobian.row(unknowns[i]).transpose();
        information += 2 * snr * slope * slope.transpose();
    }
    return information;
}

} // namespace ns3::bdris
