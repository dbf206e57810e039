// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_COMPONENT_H
#define BD_RIS_COMPONENT_H

#include "ns3/bd-ris-types.h"

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace ns3::bdris
{

/// \addtogroup bd-ris
/// @{

/// A tunable cell: an inductor L₁ in parallel with a series of L₂, a varactor C and a resistance R.
struct Varactor
{
    double parallelInductance = 2.5e-9; ///< L₁, in H.
    double seriesInductance = 0.7e-9;   ///< L₂, in H.
    double resistance = 1;              ///< R, in Ω.
    double leastCapacitance = 0.47e-12; ///< The low end of C, in F.
    double mostCapacitance = 2.35e-12;  ///< The high end of C, in F.

    /// \return the cell that \p text gives as `L1,L2,R,Cmin,Cmax`; none if it is empty
    /// \throws Error if it is anything else
    static std::optional<Varactor> Parse(const std::string& text);

    /// \return the cell's admittance in S, with \p capacitance in F, at \p frequency in Hz
    Complex Admittance(double capacitance, double frequency) const;
};

/// What every tunable component of a circuit is like.
struct ComponentSettings
{
    double qualityFactor = 0;  ///< Q: a susceptance b has the conductance |b|/Q. 0 is no loss.
    double maxSusceptance = 0; ///< The largest |b|, in S; 0 is no limit.
    uint32_t bits = 0;         ///< It has 2^bits states; 0 makes it continuous.
    std::optional<Varactor> varactor = {}; ///< If set, this gives its loss and its range.
    double impedance = 50;                 ///< Z₀, to which the ports are matched, in Ω.
    double carrier = 28e9;                 ///< The frequency at which it is tuned, in Hz.

    /// \return whether the components take any power
    bool IsLossy() const
    {
        return qualityFactor > 0 || (varactor && varactor->resistance > 0);
    }
};

/**
 * The values that a tunable component can take, and the admittance that each gives. A *value* is
 * Z₀ times the susceptance that the component would have at the carrier without its loss. Its
 * *angle* is atan(value), which passes smoothly through a short circuit. Admittances are multiplied
 * by Z₀ too.
 */
class Component
{
  public:
    /**
     * \param settings what it is like
     * \param links for a link, how many links an element has on average, which share its current;
     *        0 for a component to ground
     * \throws Error if the settings contradict one another, or the range lacks an open circuit
     */
    Component(const ComponentSettings& settings, double links);

    /// \return the admittance at the carrier for \p value
    Complex Admittance(double value) const
    {
        return Admittance(value, m_settings.carrier);
    }

    /// \return the admittance for \p value at \p frequency, in Hz
    Complex Admittance(double value, double frequency) const
    {
        return m_settings.varactor ? VaractorAdmittance(value, frequency)
                                   : Complex(m_loss * std::abs(value), value);
    }

    /// \return the derivative of the admittance at the carrier by \p value
    Complex Slope(double value) const;
    /// \return the varactor's capacitance for \p value, in F; there must be a varactor
    double Capacitance(double value) const;

    /// \return the value in range that a free \p coordinate stands for, and its derivative by that
    std::pair<double, double> ValueAt(double coordinate) const;
    /// \return the coordinate of the value in range that is nearest to \p value
    double CoordinateOf(double value) const;

    /// \return the values of the states, by rising angle; empty if it is continuous
    const std::vector<double>& GetStates() const
    {
        return m_states;
    }

    /// \return the number of the state that is nearest to \p value
    std::size_t FindState(double value) const;

    /// \return the nearest to \p value that it can take
    double Nearest(double value) const;

  private:
    /// \return Admittance() of a varactor's cell for \p value at \p frequency
    Complex VaractorAdmittance(double value, double frequency) const;
    /// \return the angle in range that is nearest to that of \p value
    double AngleOf(double value) const;
    /// \return the susceptance of a varactor's series branch for \p value, in S
    double SeriesSusceptance(double value) const;

    ComponentSettings m_settings; ///< What it is like.
    double m_loss;                ///< 1/Q.
    double m_scale;               ///< The size of a typical value.
    bool m_bounded;               ///< Whether it has a range.
    double m_low = -PI / 2;       ///< The lowest angle.
    double m_high = PI / 2;       ///< The highest angle.
    double m_stateScale = 1;      ///< A state is this times the tangent of its angle.
    double m_firstState = 0;      ///< The angle of the first state.
    double m_step = 0;            ///< The angle between two states.
    std::vector<double> m_states; ///< Their values.
};

/// @}

} // namespace ns3::bdris

#endif // BD_RIS_COMPONENT_H
