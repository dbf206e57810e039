// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_DESIGNER_H
#define BD_RIS_DESIGNER_H

#include "ns3/bd-ris-fisher.h"

#include <memory>
#include <string>
#include <vector>

namespace ns3::bdris
{

/// \addtogroup bd-ris
/// @{

/// A direction for which to design. Its bound is the sum of the Cramér-Rao bounds of its unknowns,
/// each in the unit of its derivative, so a shorter derivative makes its unknown count for more.
struct Aim
{
    CMatrix response;  ///< Columns a and its derivatives, as from ArrayGeometry::Response().
    double weight = 1; ///< Its share in the mean bound over several aims.
};

struct Design;

/// What a Designer is asked for.
struct DesignProblem
{
    std::shared_ptr<const ChannelMatrix> channel; ///< G.
    std::vector<Aim> aims;       ///< With several, the weighted mean of their bounds is minimised.
    Architecture architecture;   ///< What the configurations must fit.
    uint32_t configurations = 0; ///< K; 0 leaves it to the designer.
    double sumShare = 0.15;      ///< ρ, the share of power that a pair spends on its sum beam.
    const Design* previous = nullptr; ///< The answer to a nearby problem, to start from.
    NormalSource normal;              ///< For designers that draw at random.
    uint32_t maxIterations = 0;       ///< Of one climb; 0 leaves it to the designer.
    /// If set, "algorithm1" and "conjugate-gradient" pass it the information at the start and after
    /// each iteration.
    std::function<void(double)> progress;
    /// λ, which buys power on the target. The optimisers add to each aim's bound λ/p times the
    /// bound's limit, where p is the power received from the aim as a share of a focused beam's.
    double powerWeight = 0;
    /// Whether "algorithm1" and "conjugate-gradient" iterate on whole blocks, as they are
    /// published, and not in the few dimensions that change. The iterates are the same, so this
    /// only costs time.
    bool dense = false;
};

/// Why a designer stopped.
enum class StopReason
{
    CLOSED_FORM,    ///< There was nothing to iterate.
    CONVERGED,      ///< The objective stopped rising.
    ITERATION_LIMIT ///< It ran out of iterations.
};

/// A designer's answer. Where aims have several derivatives, its figures are for the first.
struct Design
{
    Configurations configurations; ///< Φ₁ … Φ_K.
    double information = 0;        ///< g; over several aims, its weighted harmonic mean.
    double limit = 0;              ///< What no design can exceed.
    double gapDb = 0;              ///< 10·log₁₀(limit/information).
    uint32_t iterations = 0;       ///< How many it took.
    StopReason stopReason = StopReason::CLOSED_FORM; ///< Why it stopped.
    double relaxationBound = 0; ///< From "sdr": what no diagonal surface can exceed.
    double dualityGap = 0;      ///< From "sdr": the share of that bound that its relaxation missed.
    CMatrix combiners; ///< For a warm start: the base station's weights, if the method has any.
    CVector aimedAt;   ///< For a warm start: the steering vector a, if the method needs it.
};

/// A method that chooses configurations. Derive from it and call RegisterDesigner() to add one.
class Designer
{
  public:
    virtual ~Designer() = default;

    /// \return the checked answer to \p problem, with its gap \throws Error if there is none
    Design Solve(const DesignProblem& problem) const;

    /// \return the same without its information, limit and gap, which can cost more than the design
    Design Configure(const DesignProblem& problem) const;

    /// \return K for a \p problem that leaves it open
    virtual uint32_t GetDefaultConfigurations(const DesignProblem& problem) const;

    /**
     * \return whether the method spends DesignProblem::sumShare on a sum beam itself, as the pair
     *         does, and needs only the combiners of its last design, not the configurations, for a
     *         warm start; false unless overridden
     */
    virtual bool HasSumBeam() const;

    /**
     * \return whether the control loop should ask for the bound averaged over the tracker's
     *         prediction: several weighted aims for each target, a powerWeight if detection needs
     *         one, two configurations for each unknown, and a pair as the design to start from;
     *         false unless overridden
     */
    virtual bool WantsAveraging() const;

    /**
     * \return whether the control loop may ask for an averaged design once, at broadside, and steer
     *         the answer to each target, in place of asking for every burst; false unless
     *         overridden. It has an effect only together with WantsAveraging().
     */
    virtual bool AllowsReuse() const;

  private:
    /// \return how many derivatives an Aim may have; 1 unless overridden
    virtual uint32_t GetMaxDerivatives() const;

    /// \return the configurations, iterations and stop reason for a valid \p problem with K set
    virtual Design DoSolve(const DesignProblem& problem) const = 0;
};

/// Makes \p designer available as the method \p name. \throws Error if the name is taken
void RegisterDesigner(const std::string& name, std::shared_ptr<const Designer> designer);

/// \return the method \p name \throws Error that lists the methods, if there is none such
std::shared_ptr<const Designer> GetDesigner(const std::string& name);

/// \return the names of all methods
std::vector<std::string> GetDesignerNames();
/// @}

} // namespace ns3::bdris

#endif // BD_RIS_DESIGNER_H
