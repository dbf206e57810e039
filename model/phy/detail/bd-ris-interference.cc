// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-interference.h"

namespace ns3::bdris::detail
{

void
Interference::Add(const SpectrumSignalParameters& signal,

                  const BandInfo& band,
                  Time now)
{
    double power = 0;
    auto density = signal.psd->ConstValuesBegin();
    for (auto part = signal.psd->ConstBandsBegin(); part != signal.psd->ConstBandsEnd();
         ++part, ++density)
    {
        power +=
            *density * std::max(0.0, std::min(part->fh, band.fh) - std::max(part->fl, band.fl));
    }
    if (power > 0)
    {
        m_signals.push_back({now, now + signal.duration, power});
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
    const uint32_t pilots = burst.layout.Pilots();
    const auto inPilots = [&](Time time) {
        return std::clamp((time - burst.start).GetDouble() / burst.duration.GetDouble(), 0.0, 1.0) *
               pilots;
    };
    for (const Signal& signal : m_signals)
    {
        const double start = inPilots(signal.start);
        const double end = inPilots(signal.end);
        if (end > start && power.size() == 0)
        {
            power.setZero(pilots);
        }
        for (auto pilot = static_cast<uint32_t>(start); end > start && pilot < end; ++pilot)
        {
            power[pilot] +=
                signal.power * (std::min(end, pilot + 1.0) - std::max<double>(start, pilot));
        }
    }
    return power;
}

} // namespace ns3::bdris::detail
