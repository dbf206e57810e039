// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-component.h"

#include "ns3/bd-ris-error.h"

#include <algorithm>
#include <cmath>
#include <locale>

namespace ns3::bdris
{

namespace
{

constexpr Complex J(0, 1);

/// \return the angle of the cell of \p settings at \p capacitance. It rises with the capacitance,
///         past π/2 where the series branch resonates.
double
VaractorAngle(const ComponentSettings& settings, double capacitance)
{
    const Varactor& cell = *settings.varactor;
    const double omega = 2 * PI * settings.carrier;
    const double reactance = omega * cell.seriesInductance - 1 / (omega * capacitance);
    const double susceptance = -1 / reactance - 1 / (omega * cell.parallelInductance);
    return std::atan(settings.impedance * susceptance) + (reactance >= 0 ? PI : 0);
}

void
Check(const ComponentSettings& s)
{
    if (!(s.qualityFactor >= 0 && s.maxSusceptance >= 0 && s.impedance > 0 && s.bits <= 16))
    {
        throw Error("a component needs a quality factor and a range that are not negative, a "
                    "positive impedance, and at most 16 bits");
    }
    if (!s.varactor)
    {
        return;
    }
    if (s.qualityFactor > 0 || s.maxSusceptance > 0)
    {
        throw Error("a varactor has its own loss and range, so it excludes a quality factor and "
                    "a largest susceptance");
    }
    const Varactor& cell = *s.varactor;
    if (!(cell.parallelInductance > 0 && cell.seriesInductance >= 0 && cell.resistance >= 0 &&
          cell.leastCapacitance > 0 && cell.mostCapacitance > cell.leastCapacitance))
    {
        throw Error("a varactor needs L1 > 0, L2 >= 0, R >= 0 and 0 < Cmin < Cmax");
    }
    const double open =
        1 / (std::pow(2 * PI * s.carrier, 2) * (cell.parallelInductance + cell.seriesInductance));
    if (!(open >= cell.leastCapacitance && open <= cell.mostCapacitance))
    {
        throw Error("at ",
                    s.carrier,
                    " Hz the varactor's cell resonates with ",
                    open,
                    " F, which is outside its range, so it can hardly be tuned");
    }
}

} // namespace

std::optional<Varactor>
Varactor::Parse(const std::string& text)
{
    if (text.empty())
    {
        return std::nullopt;
    }
    Varactor cell;
    std::istringstream numbers(text + ",");
    numbers.imbue(std::locale::classic());
    bool valid = true;
    for (double* number : {&cell.parallelInductance,
                           &cell.seriesInductance,
                           &cell.resistance,
                           &cell.leastCapacitance,
                           &cell.mostCapacitance})
    {
        char comma = 0;
        valid = valid && numbers >> *number >> comma && comma == ',';
    }
    if (!valid || numbers.peek() != std::char_traits<char>::eof())
    {
        throw Error("the varactor \"",
                    text,
                    "\" must be L1,L2,R,Cmin,Cmax in H, ohm and F, such as "
                    "2.5e-9,0.7e-9,1,0.47e-12,2.35e-12");
    }
    return cell;
}

Complex
Varactor::Admittance(double capacitance, double frequency) const
{
    const Complex s = 2 * PI * frequency * J;
    return 1.0 / (s * parallelInductance) +
           1.0 / (s * seriesInductance + 1.0 / (s * capacitance) + resistance);
}

Component::Component(const ComponentSettings& settings, double links)
    : m_settings(settings),
      m_loss(settings.qualityFactor > 0 ? 1 / settings.qualityFactor : 0),
      m_scale(1 / std::sqrt(std::max(1.0, links))),
      m_bounded(settings.varactor || settings.maxSusceptance > 0)
{
    Check(settings);
    if (settings.varactor)
    {
        m_low = VaractorAngle(settings, settings.varactor->leastCapacitance);
        m_high = VaractorAngle(settings, settings.varactor->mostCapacitance);
    }
    else if (m_bounded)
    {
        m_high = std::atan(settings.maxSusceptance * settings.impedance);
        m_low = -m_high;
    }
    if (settings.bits == 0)
    {
        return;
    }
    const double count = std::ldexp(1.0, static_cast<int>(settings.bits));
    m_step = (m_high - m_low) / count;
    m_firstState = m_low + m_step / 2;
    double open = 0;
    if (links > 0)
    {
        // One state of a link is an open circuit, so that the circuit contains a diagonal one.
        m_step = (m_high - m_low) / (count + 1);
        open = std::clamp(-std::ceil(m_low / m_step + 0.25), 0.0, count - 1);
        m_firstState = -open * m_step;
        m_stateScale = settings.varactor ? 1 : m_scale;
    }
    for (uint32_t state = 0; state < 1U << settings.bits; ++state)
    {
        const double angle = links > 0 ? (state - open) * m_step : m_firstState + state * m_step;
        m_states.push_back(m_stateScale * std::tan(angle));
    }
}

double
Component::SeriesSusceptance(double value) const
{
    return value / m_settings.impedance +
           1 / (2 * PI * m_settings.carrier * m_settings.varactor->parallelInductance);
}

double
Component::Capacitance(double value) const
{
    const double omega = 2 * PI * m_settings.carrier;
    return 1 /
           (omega * (omega * m_settings.varactor->seriesInductance + 1 / SeriesSusceptance(value)));
}

Complex
Component::VaractorAdmittance(double value, double frequency) const
{
    return m_settings.impedance * m_settings.varactor->Admittance(Capacitance(value), frequency);
}

Complex
Component::Slope(double value) const
{
    if (m_settings.varactor)
    {
        const Complex damping(1, m_settings.varactor->resistance * SeriesSusceptance(value));
        return J / (damping * damping);
    }
    return {value != 0 ? std::copysign(m_loss, value) : 0, 1};
}

double
Component::AngleOf(double value) const
{
    const double middle = (m_low + m_high) / 2;
    return std::clamp(middle + std::remainder(std::atan(value) - middle, PI), m_low, m_high);
}

std::pair<double, double>
Component::ValueAt(double coordinate) const
{
    double angle = m_scale * coordinate;
    double slope = m_scale;
    if (m_bounded)
    {
        const double half = (m_high - m_low) / 2;
        slope *= std::cos(angle / half);
        angle = m_low + half + half * std::sin(angle / half);
    }
    const double value = std::tan(angle);
    return {value, slope * (1 + value * value)};
}

double
Component::CoordinateOf(double value) const
{
    if (!m_bounded)
    {
        return std::atan(value) / m_scale;
    }
    const double half = (m_high - m_low) / 2;
    return half * std::asin(std::clamp((AngleOf(value) - m_low - half) / half, -1.0, 1.0)) /
           m_scale;
}

std::size_t
Component::FindState(double value) const
{
    const double state = std::round((AngleOf(value / m_stateScale) - m_firstState) / m_step);
    return static_cast<std::size_t>(
        std::clamp(state, 0.0, static_cast<double>(m_states.size() - 1)));
}

double
Component::Nearest(double value) const
{
    if (!m_states.empty())
    {
        return m_states[FindState(value)];
    }
    return m_bounded && value != 0 ? std::tan(AngleOf(value)) : value;
}

} // namespace ns3::bdris
