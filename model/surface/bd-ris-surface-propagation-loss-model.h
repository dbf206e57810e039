// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_SURFACE_PROPAGATION_LOSS_MODEL_H
#define BD_RIS_SURFACE_PROPAGATION_LOSS_MODEL_H

#include "ns3/bd-ris-surface.h"
#include "ns3/propagation-loss-model.h"

#include <array>
#include <map>

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * Lets unmodified ns-3 radios use the surfaces as they are configured at that instant. The field
 * is the coherent sum of the Medium's paths between the two radios, and of its paths by way of each
 * surface, with spherical wavefronts. A non-reciprocal Φ makes the two directions differ. Models
 * chained by SetNext() act on the sum.
 *
 * A SpectrumChannel applies both radios' antennas along the straight line between them. This model
 * takes those gains out again, and gives each path the gains in its own directions. It looks for
 * the antennas on the nodes' devices, and warns if it cannot tell; SetAntenna() tells it.
 */
class SurfacePropagationLossModel : public PropagationLossModel
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    /// \param medium gives the carrier and the paths; by default the model has a Medium of its own
    void SetMedium(Ptr<Medium> medium);
    /// \param surface one more that reflects, at that carrier \throws Error if it has it already
    void AddSurface(Ptr<Surface> surface);
    /// \return what gives the carrier and the paths
    Ptr<Medium> GetMedium() const;
    /// \return the surfaces that reflect
    std::vector<Ptr<Surface>> GetSurfaces() const;

    /**
     * Tells the model which antenna the channel applies at one end.
     * \param mobility the radio's
     * \param antenna the one that the radio gives its SpectrumChannel; null if it gives none
     */
    void SetAntenna(Ptr<MobilityModel> mobility, Ptr<AntennaModel> antenna);

    /**
     * A channel chains its earlier loss models to the one that it is given, so each channel needs
     * an object of its own.
     * \return a model with nothing chained to it, which from now on shares this one's medium,
     *         surfaces, antennas and attributes
     */
    Ptr<SurfacePropagationLossModel> Share() const;

  private:
    /// The field on a surface of a source at one point, which is also how that point hears it.
    struct Field
    {
        std::vector<Wave> waves; ///< What it is the sum of.
        ArrayGeometry geometry;  ///< The elements that it is for.
        CMatrix values;          ///< The field on each element.
        CMatrix conjugate;       ///< Its conjugate, formed once the point has received.
    };

    /// A surface, and its last two fields, since one end of a link usually stands still.
    struct Reflector
    {
        Ptr<Surface> surface;        ///< What reflects.
        std::array<Field, 2> fields; ///< Those of the last sender and the last receiver.
    };

    /// One end of a link.
    struct Radio
    {
        Endpoint end;              ///< Where it is.
        Ptr<AntennaModel> antenna; ///< Its pattern, in the scene's axes; null is isotropic.
    };

    /// An antenna that was looked for on a node.
    struct Found
    {
        uint32_t devices = 0;      ///< How many the node had then.
        Ptr<AntennaModel> antenna; ///< What was found.
    };

    /// What Share() shares.
    struct Shared
    {
        Ptr<Medium> medium = CreateObject<Medium>();              ///< The propagation.
        std::vector<Reflector> reflectors;                        ///< The surfaces.
        bool directPath = true;                                   ///< Attribute DirectPath.
        Ptr<PropagationLossModel> directModel;                    ///< Attribute DirectModel.
        std::map<Ptr<MobilityModel>, Ptr<AntennaModel>> antennas; ///< From SetAntenna().
    };

    double DoCalcRxPower(double txPowerDbm,
                         Ptr<MobilityModel> a,
                         Ptr<MobilityModel> b) const override;
    int64_t DoAssignStreams(int64_t stream) override;

    /// \return the end of a link that \p mobility moves
    Radio GetRadio(const Ptr<MobilityModel>& mobility) const;
    /// \return the gain from \p from to \p to without a surface, when \p txPowerDbm is sent
    Complex Direct(double txPowerDbm, const Radio& from, const Radio& to) const;
    /// \return the gain from \p from to \p to by way of \p reflector, on the sides of \p passage
    Complex Reflection(Reflector& reflector,
                       const Radio& from,
                       const Radio& to,
                       Passage passage) const;
    /// Warns once if a model chained to this one counts the path loss a second time.
    void WarnOfSecondLoss() const;

    /// \param present the attribute DirectPath
    void SetDirectPath(bool present);
    /// \return the attribute DirectPath
    bool GetDirectPath() const;
    /// \param model the attribute DirectModel
    void SetDirectModel(Ptr<PropagationLossModel> model);
    /// \return the attribute DirectModel
    Ptr<PropagationLossModel> GetDirectModel() const;

    std::shared_ptr<Shared> m_shared = std::make_shared<Shared>(); ///< The settings.
    mutable std::map<uint32_t, Found> m_found;        ///< The antennas looked for, by node id.
    mutable bool m_warnedOfAntenna = false;           ///< Whether an antenna has been unknown.
    mutable bool m_checkedChain = false;              ///< Whether WarnOfSecondLoss() has looked.
    mutable Paths m_paths;                            ///< Reused from call to call.
    mutable std::array<std::vector<Wave>, 2> m_waves; ///< Reused from call to call.
};

} // namespace ns3::bdris

#endif // BD_RIS_SURFACE_PROPAGATION_LOSS_MODEL_H
