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
Leakage::Reset(const BurstPlan& plan, Eigen::Index antennas, bool everySample)
{
    m_plan = &plan;
    m_everySample = everySample;
    m_empty = true;
    m_layout = plan.layout;
    if (!everySample)
    {
        m_layout.pilotsPerCode = m_layout.frames;
        m_layout.settling = 0;
        m_layout.spread = 1;
    }
    m_samples.resize(antennas, m_layout.Pilots());
}

std::optional<Samples>
Leakage::Get() const
{
    return m_empty ? std::nullopt : std::make_optional<Samples>(m_layout, m_samples);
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
Leakage::Collect(double time) const
{
    const auto pilot = static_cast<Eigen::Index>(time);
    return pilot < m_opens.size() && time > m_opens[pilot]
               ? m_totals[pilot] + m_gains[pilot] * (Integrate(time) - Integrate(m_opens[pilot]))
               : m_totals[pilot];
}

void
Leakage::Open()
{
    const BurstLayout& layout = m_plan->layout;
    m_empty = false;
    m_samples.setZero();
    m_turning.setOnes(m_samples.cols());
    m_offset = 0;
    m_opens.resize(layout.Pilots());
    m_gains = SpellCellCode(layout).conjugate();
    m_edges.assign(1, 0);
    ForEachChip(layout, [&](uint32_t, uint32_t, uint32_t first, uint32_t dwell) {
        const double mean = 1 / (dwell - layout.settling);
        for (uint32_t index = 0; index < dwell; ++index)
        {
            // A pilot that is cut short is scaled to the same noise as the others.
            const double usable = layout.Usable(index);
            m_opens[first + index] = first + index + 1 - usable;
            m_gains[first + index] *= !m_everySample ? mean
                                      : usable > 0   ? 1 / std::sqrt(usable)
                                                     : 0;
            if (m_everySample || index + 1 == dwell)
            {
                m_edges.push_back(first + index + 1);
            }
        }
    });
}

void
Leakage::Ready(double offset)
{
    if (m_empty)
    {
        Open();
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
        m_totals.resize(m_opens.size() + 1);
        m_totals[0] = 0;
        Complex before = Integrate(0);
        for (Eigen::Index pilot = 0; pilot < m_opens.size(); ++pilot)
        {
            const auto start = static_cast<double>(pilot);
            const Complex opening = m_opens[pilot] > start ? Integrate(m_opens[pilot]) : before;
            before = Integrate(start + 1);
            m_totals[pilot + 1] = m_totals[pilot] + m_gains[pilot] * (before - opening);
        }
    }
    if (offset != m_offset)
    {
        m_offset = offset;
        const double step = offset * m_layout.pilotDuration;
        Geometric(m_turning.data(),
                  std::polar(1.0, step / 2),
                  std::polar(1.0, step),
                  m_turning.size());
    }
}

void
Leakage::Add(const Complex* wave, double sign, double from, double to)
{
    from = std::max(from, 0.0);
    to = std::min(to, m_edges.back());
    if (from >= to)
    {
        return;
    }
    Complex before = Collect(from);
    for (auto sample = std::upper_bound(m_edges.begin(), m_edges.end(), from) - m_edges.begin() - 1;
         m_edges[sample] < to;
         ++sample)
    {
        const Complex after = Collect(std::min(to, m_edges[sample + 1]));
        AddScaled(&m_samples(0, sample),
                  sign * (after - before) * m_turning[sample],
                  wave,
                  m_samples.rows());
        before = after;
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
