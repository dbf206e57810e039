// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_GROUP_TUNER_H
#define BD_RIS_GROUP_TUNER_H

#include "ns3/bd-ris-types.h"

#include <array>
#include <cstdint>
#include <vector>

namespace ns3::bdris::detail
{

/// The values of Z₀·b that a component can take: scale·tan of evenly spaced angles.
class StateGrid
{
  public:
    /// Has 2 to the power of \p bits states, at the \p scale.
    StateGrid(uint32_t bits, double scale);

    /// \return the state whose angle is nearest to that of \p value
    double Nearest(double value) const;

    /// \return at most the step from the state \p value to the next one towards the sign of \p way
    double GetLeastStep(double value, double way) const
    {
        return m_steps[value * way > 0 ? 1 : 0];
    }

  private:
    static constexpr uint32_t TABULATED = 8; ///< The most positive states that are looked up.

    double m_scale;                           ///< The state at 45°.
    uint32_t m_half;                          ///< Half the number of states.
    double m_step;                            ///< From one angle to the next, in rad.
    std::array<double, TABULATED> m_states{}; ///< The smallest positive ones.
    std::array<double, TABULATED> m_edges{};  ///< Where each of those gives way to the next.
    std::array<double, 2> m_steps{}; ///< The step across zero, and the least one away from it.
};

/// Chooses the states of one group's components, one at a time, to maximise Re(yᴴ·Φ·x). One object
/// serves for all groups of a surface in turn.
class GroupTuner
{
  public:
    /// For groups of \p size, \p reciprocal or not, whose components have so many \p bits.
    GroupTuner(Eigen::Index size, bool reciprocal, uint32_t bits);

    /// \return the loss of beam that is not worth retuning
    double GetTolerance() const
    {
        return m_tolerance;
    }

    /// Sets the wave that arrives to the direction of \p x, and the one to leave to that of \p y.
    void SetWaves(const Complex* x, const Complex* y);

    /// Starts from the states nearest to the network \p reactive = Z₀B.
    void StartFrom(const Eigen::Ref<const CMatrix>& reactive);

    /// Starts from small states that nearly take x to y. In a large group that leaves Tune() little
    /// to do.
    void StartSmall();

    /// Retunes until x goes to y, or for so many \p sweeps.
    /// \return 1 − Re(yᴴ·Φ·x), or 0 if y is zero
    double Tune(int sweeps);

    /// Writes Φ to \p block, after Tune().
    void GetBlock(Eigen::Ref<CMatrix> block) const;

  private:
    /// Calls \p visit with each component and its value, until it returns false.
    template <typename Visit>
    void ForEach(Visit visit);

    /// Sets m_matrix to nearly the smallest Z₀B with Z₀B·(x + y) = j(y − x), which takes x to y.
    void FindSmallest();

    /// Rounds the network in m_matrix to states.
    void Round();

    /// Retunes towards that equation. It is linear in the components, so a retuning costs O(1), and
    /// an error e in it loses at most 2‖e‖² of the beam.
    void Balance();

    /// Sets m_matrix to I + jZ₀B.
    void Assemble();

    /// Gives \p component, which has \p value, its best state if that gains more than \p worth.
    /// \return the gain
    template <typename Component>
    double Retune(Component component, double& value, double worth);

    Eigen::Index m_size;          ///< The elements in a group.
    bool m_reciprocal;            ///< Whether there are no one-way links.
    StateGrid m_grounds;          ///< The states of a component to ground.
    StateGrid m_links;            ///< Those of a component between elements.
    double m_tolerance;           ///< See GetTolerance().
    std::vector<double> m_values; ///< Each component's Z₀·b, in the order of ForEach().
    CMatrix m_matrix; ///< A network; in and after Tune(), W = (I + jZ₀B)⁻¹ = (Φ + I)/2.
    CVector m_x;      ///< The wave that arrives, of unit norm or zero.
    CVector m_y;      ///< The wave that should leave, likewise.
    CVector m_sum;    ///< x + y.
    CVector m_right;  ///< W·x.
    CVector m_left;   ///< (yᴴW)ᵀ.
    CVector m_column; ///< Room for a column.
    CVector m_row;    ///< Room for a row.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_GROUP_TUNER_H
