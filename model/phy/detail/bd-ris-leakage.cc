// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-leakage.h"

#include "../../math/detail/bd-ris-kernels.h"

namespace ns3::bdris::detail
{

namespace
{

/// \return the cell code of \p layout, which repeats, for each of its pilots
CVector
SpellCellCode(const BurstLayout& layout)
{
    CVector code(layout.Pilots());
    for (uint32_t pilot = 0; pilot < code.size(); ++pilot)
    {
        code[pilot] = pilot < layout.spread
                          ? std::polar(1.0, 2 * PI * layout.cellCode * pilot / layout.spread)
                          : code[pilot - layout.spread];
    }
    return code;
}

/// Calls visit(frame, chip, its first pilot, its pilots) for each chip of \p layout.
template <typename Visit>
void
ForEachChip(const BurstLayout& layout, Visit visit)
{
    for (uint32_t frame = 0, pilot = 0; frame < layout.frames; ++frame)
    {
        const uint32_t dwell = layout.Dwell(frame);
        for (uint32_t chip = 0; chip < layout.chips; ++chip, pilot += dwell)
        {
            visit(frame, chip, pilot, dwell);
        }
    }
}

} // namespace

void
Leakage::Reset(const BurstPlan& plan, Eigen::Index antennas)
{
    m_plan = &plan;
    m_empty = true;
    m_samples.resize(antennas, plan.layout.Pilots());
}

void
Leakage::SetSender(const Transmission& sender)
{
    m_sender = &sender;
    m_weighed = false;
}

double
Leakage::ToPilots(Time time) const
{
    return static_cast<double>((time - m_plan->start).GetTimeStep()) * m_plan->layout.Pilots() /
           static_cast<double>(m_plan->duration.GetTimeStep());
}

Complex
Leakage::Integrate(double time) const
{
    const Eigen::Index last = m_sums.size() - 1;
    const double own = std::clamp((time - m_first) / m_step, 0.0, static_cast<double>(last));
    const Eigen::Index pilot = std::min(static_cast<Eigen::Index>(own), last - 1);
    const double part = own - static_cast<double>(pilot);
    return m_step * ((1 - part) * m_sums[pilot] + part * m_sums[pilot + 1]);
}

Complex
Leakage::Weigh(Eigen::Index pilot, double from, double to) const
{
    from = std::max(from, m_opens[pilot]);
    return to > from ? m_gains[pilot] * (Integrate(to) - Integrate(from)) : 0.0;
}

void
Leakage::Ready(double offset)
{
    const BurstLayout& layout = m_plan->layout;
    const Eigen::Index pilots = m_samples.cols();
    if (m_empty)
    {
        m_empty = false;
        m_samples.setZero();
        m_turning.setOnes(pilots);
        m_offset = 0;
        m_opens.resize(pilots);
        m_gains = SpellCellCode(layout).conjugate();
        ForEachChip(layout, [&](uint32_t, uint32_t, uint32_t first, uint32_t dwell) {
            for (uint32_t index = 0; index < dwell; ++index)
            {
                // A pilot that is cut short is scaled to the same noise as the others.
                const double usable = layout.Usable(index);
                m_opens[first + index] = first + index + 1 - usable;
                m_gains[first + index] *=
                    usable == 1 || usable == 0 ? usable : 1 / std::sqrt(usable);
            }
        });
    }
    if (!m_weighed)
    {
        m_weighed = true;
        const BurstLayout& theirs = m_sender->layout;
        const CVector code = SpellCellCode(theirs);
        m_first = ToPilots(m_sender->start);
        m_step = (ToPilots(m_sender->start + m_sender->duration) - m_first) / theirs.Pilots();
        m_sums.setZero(code.size() + 1);
        ForEachChip(theirs, [&](uint32_t, uint32_t chip, uint32_t first, uint32_t dwell) {
            const double sign = theirs.TargetSign(m_sender->slot, chip);
            for (uint32_t pilot = first; pilot < first + dwell; ++pilot)
            {
                m_sums[pilot + 1] = m_sums[pilot] + sign * code[pilot];
            }
        });
        m_whole.resize(pilots);
        for (Eigen::Index pilot = 0; pilot < pilots; ++pilot)
        {
            m_whole[pilot] = Weigh(pilot, 0, static_cast<double>(pilot + 1));
        }
    }
    if (offset != m_offset)
    {
        m_offset = offset;
        const double step = offset * layout.pilotDuration;
        Geometric(m_turning.data(), std::polar(1.0, step / 2), std::polar(1.0, step), pilots);
    }
}

void
Leakage::Add(const Complex* wave, double sign, double from, double to)
{
    from = std::max(from, 0.0);
    to = std::min(to, static_cast<double>(m_samples.cols()));
    for (auto pilot = static_cast<Eigen::Index>(from); static_cast<double>(pilot) < to; ++pilot)
    {
        const auto start = static_cast<double>(pilot);
        const Complex weight = from <= start && to >= start + 1
                                   ? m_whole[pilot]
                                   : Weigh(pilot, from, std::min(to, start + 1));
        AddScaled(&m_samples(0, pilot), sign * weight * m_turning[pilot], wave, m_samples.rows());
    }
}

void
Leakage::AddSteady(const Complex* wave, Time from, Time to, double offset)
{
    Ready(offset);
    Add(wave, 1, ToPilots(from), ToPilots(to));
}

void
Leakage::AddOrdered(const BurstOrder& order, const CMatrix& waves, bool coded, double offset)
{
    Ready(offset);
    const BurstLayout& layout = order.layout;
    const double start = ToPilots(order.start);
    const double step = (ToPilots(order.start + order.duration) - start) / layout.Pilots();
    ForEachChip(layout, [&](uint32_t frame, uint32_t chip, uint32_t first, uint32_t dwell) {
        Add(&waves(0, order.program->ConfigurationOf(frame, layout)),
            coded ? BurstLayout::SurfaceSign(order.code, chip) : 1,
            start + step * (first + layout.settling),
            start + step * (first + dwell));
    });
}

} // namespace ns3::bdris::detail
