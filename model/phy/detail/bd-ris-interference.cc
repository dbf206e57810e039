// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-interference.h"

namespace ns3::bdris::detail
{

namespace
{

/// Calls visit(pilot, share) for each pilot of \p burst that has a share in the time from \p from
/// to \p to.
template <typename Visit>
void
ForEachOverlap(const BurstPlan& burst, Time from, Time to, Visit visit)
{
    const auto inPilots = [&](Time time) {
        return std::clamp((time - burst.start).GetDouble() / burst.duration.GetDouble(), 0.0, 1.0) *
               burst.layout.Pilots();
    };
    const double start = inPilots(from);
    const double end = inPilots(to);
    for (auto pilot = static_cast<uint32_t>(start); end > start && pilot < end; ++pilot)
    {
        visit(pilot, std::min(end, pilot + 1.0) - std::max<double>(start, pilot));
    }
}

} // namespace

void
Interference::Add(const SpectrumSignalParameters& signal,
                  const BandInfo& band,
                  Time now,
                  std::size_t parts)
{
    RVector powers = RVector::Zero(static_cast<Eigen::Index>(parts));
    const double width = (band.fh - band.fl) / static_cast<double>(parts);
    auto density = signal.psd->ConstValuesBegin();
    for (auto sent = signal.psd->ConstBandsBegin(); sent != signal.psd->ConstBandsEnd();
         ++sent, ++density)
    {
        const double low =
            std::clamp((sent->fl - band.fl) / width, 0.0, static_cast<double>(parts));
        const double high = std::min((sent->fh - band.fl) / width, static_cast<double>(parts));
        for (auto part = static_cast<uint32_t>(low); part < high; ++part)
        {
            powers[part] +=
                *density * width * (std::min(high, part + 1.0) - std::max<double>(low, part));
        }
    }
    if (const double power = powers.sum(); power > 0)
    {
        m_signals.push_back({now, now + signal.duration, power, powers / width});
    }
}

void
Interference::Forget(Time time)
{
    m_signals.erase(std::remove_if(m_signals.begin(),
                                   m_signals.end(),
                                   [&](const Signal& signal) { return signal.end <= time; }),
                    m_signals.end());
}

RVector
Interference::During(const BurstPlan& burst) const
{
    RVector power;
    for (const Signal& signal : m_signals)
    {
        ForEachOverlap(burst, signal.start, signal.end, [&](uint32_t pilot, double share) {
            if (power.size() == 0)
            {
                power.setZero(burst.layout.Pilots());
            }
            power[pilot] += signal.power * share;
        });
    }
    return power;
}

RMatrix
Interference::DensityDuring(const BurstPlan& burst) const
{
    const BurstLayout& layout = burst.layout;
    RMatrix density;
    for (const Signal& signal : m_signals)
    {
        RVector shares = RVector::Zero(layout.frames);
        ForEachOverlap(burst, signal.start, signal.end, [&](uint32_t pilot, double share) {
            const uint32_t frame = layout.FrameOf(pilot);
            const uint32_t dwell = layout.Dwell(frame);
            shares[frame] += share * layout.Usable((pilot - layout.FirstPilot(frame)) % dwell) /
                             (layout.chips * (dwell - layout.settling));
        });
        if (shares.sum() > 0)
        {
            if (density.size() == 0)
            {
                density.setZero(signal.density.size(), layout.frames);
            }
            density += signal.density.lazyProduct(shares.transpose());
        }
    }
    return density;
}

} // namespace ns3::bdris::detail
