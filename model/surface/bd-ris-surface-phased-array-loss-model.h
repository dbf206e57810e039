// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_SURFACE_PHASED_ARRAY_LOSS_MODEL_H
#define BD_RIS_SURFACE_PHASED_ARRAY_LOSS_MODEL_H

// This is left out on ns-3.35, which lacks the base class. Only that release has this header;
// to look for the base class would also find a newer installation beside an old tree.
#if !__has_include("ns3/non-copyable.h")

/// Defined if this ns-3 has channels for phased arrays.
#define BD_RIS_HAS_PHASED_ARRAY_LOSS_MODEL

#include "ns3/bd-ris-surface-propagation-loss-model.h"
#include "ns3/phased-array-spectrum-propagation-loss-model.h"
#include "ns3/spectrum-channel.h"

namespace ns3::bdris
{

namespace detail
{

/// Names what a model is given and returns, of which each is a SpectrumValue in older releases and
/// SpectrumSignalParameters in newer ones.
template <typename Result, typename Model, typename Signal, typename... Rest>
std::pair<Signal, Result> SignalsOf(Result (Model::*)(Signal, Rest...) const);

/// Those of this release.
using PhasedArraySignals =
    decltype(SignalsOf(&PhasedArraySpectrumPropagationLossModel::CalcRxPowerSpectralDensity));

} // namespace detail

/**
 * \ingroup bd-ris
 * Puts the surfaces into the beamformed links of a SpectrumChannel, such as those of 5G NR. The
 * channel's own models keep giving the signal that meets no surface. This model adds the Medium's
 * paths by way of each surface, as that is configured at that instant. It does so for each band of
 * the signal, with the weights and element patterns that both arrays have then.
 *
 * Where the channel's own model gives a channel matrix, as the 3GPP model does from ns-3.41 on, the
 * fields add. Where it gives only a power, the powers add. On a channel with no models of its own,
 * the Medium gives the paths between the radios too, and the fields add.
 */
class SurfacePhasedArrayLossModel : public PhasedArraySpectrumPropagationLossModel
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    /**
     * Puts a model of this kind in the place of a channel's model for phased arrays, around it.
     * \param channel a MultiModelSpectrumChannel that has all its own loss models
     * \param surfaces has the Medium, the surfaces and the attribute DirectPath, as
     *        LocalizationHelper::GetLossModel() does
     * \return the model
     * \throws Error if the channel would ignore the surfaces, or count them twice
     */
    static Ptr<SurfacePhasedArrayLossModel> Install(Ptr<SpectrumChannel> channel,
                                                    Ptr<SurfacePropagationLossModel> surfaces);

    /// \return the channel's own model for phased arrays; null if it had none
    Ptr<PhasedArraySpectrumPropagationLossModel> GetInnerModel() const;

    // DoAssignStreams() is virtual only from ns-3.41 on, and compilers want `override` on all of
    // a class's functions or on none.
    // NOLINTBEGIN(modernize-use-override)
  protected:
    /// Lets go of the surfaces and of the channel's own models.
    void DoDispose();

  private:
    using Sent = detail::PhasedArraySignals::first_type;      ///< What a model is given.
    using Received = detail::PhasedArraySignals::second_type; ///< What it returns.
    using Link = std::pair<const Object*, const Object*>;     ///< The arrays that send and receive.

    /// \return what arrives of \p signal from \p aArray at \p a, by \p bArray at \p b
    Received DoCalcRxPowerSpectralDensity(Sent signal,
                                          Ptr<const MobilityModel> a,
                                          Ptr<const MobilityModel> b,
                                          Ptr<const PhasedArrayModel> aArray,
                                          Ptr<const PhasedArrayModel> bArray) const;

    /// Fixes the inner model's streams, from \p stream on. \return the number of streams used
    int64_t DoAssignStreams(int64_t stream);
    // NOLINTEND(modernize-use-override)

    /// Hears that the channel takes \p lossDb from a signal from \p sender to \p receiver.
    void NoteLoss(Ptr<const SpectrumPhy> sender, Ptr<const SpectrumPhy> receiver, double lossDb);

    /// \return the power gain that the channel has already applied to the signal on \p link from
    ///         \p a to \p b. If it has applied none, as in a search for beams, it is the gain that
    ///         it would apply, so that the surfaces weigh as much as they will in the real signal.
    double TakeStraightGain(const Link& link,
                            const Ptr<MobilityModel>& a,
                            const Ptr<MobilityModel>& b) const;

    Ptr<SurfacePropagationLossModel> m_surfaces;          ///< Has the Medium and the surfaces.
    Ptr<PhasedArraySpectrumPropagationLossModel> m_inner; ///< The channel's own; it may be null.
    Ptr<PropagationLossModel> m_pathLoss;                 ///< The channel's own; it may be null.
    mutable std::map<Link, double> m_losses; ///< In dB, of the signals that are on their way.
};

} // namespace ns3::bdris

#endif

#endif // BD_RIS_SURFACE_PHASED_ARRAY_LOSS_MODEL_H
