// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_MATRIX_CHANNEL_H
#define BD_RIS_MATRIX_CHANNEL_H

#include "ns3/bd-ris-hop-channel.h"
#include "ns3/nstime.h"

#include <memory>

namespace ns3
{
class MatrixBasedChannelModel;
class PropagationLossModel;
} // namespace ns3

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * The paths of one of ns-3's MatrixBasedChannelModels, scaled by a path loss. By default these are
 * the models of 3GPP TR 38.901 for the attribute Scenario. The line of sight follows the exact
 * geometry. Between the model's draws the other paths turn with it, and their phases follow the
 * motion of the ends.
 */
class MatrixChannel : public HopChannel
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    MatrixChannel();
    ~MatrixChannel() override;

    /**
     * Uses models of your own. They bring their own channel condition and random streams, and the
     * attributes of this class then have no say.
     * \param model gives the paths
     * \param loss gives their common loss; null if the model's gains hold it, as a ray tracer's do
     * \throws Error if \p model is null
     */
    void SetModels(Ptr<MatrixBasedChannelModel> model, Ptr<PropagationLossModel> loss);

    /// Finds the paths. The parameters are those of HopChannel::FindPaths(). ns-3's models know an
    /// end by its node, so an end without one is given a stand-in.
    void FindPaths(const Medium& medium,
                   const Endpoint& from,
                   const Endpoint& to,
                   Paths& paths) override;
    /// Lets \p medium have Blockage, under which the buildings decide who has a line of sight.
    void Check(const Medium& medium) const override;
    int64_t AssignStreams(int64_t stream) override;

  protected:
    void DoDispose() override;

  private:
    struct State;

    /// \param scenario the attribute Scenario
    void SetScenario(std::string scenario);
    /// \return the attribute Scenario
    std::string GetScenario() const;
    /// \param condition the attribute Condition
    void SetCondition(std::string condition);
    /// \return the attribute Condition
    std::string GetCondition() const;
    /// Makes the models of TR 38.901 for \p medium, unless there are models for it.
    void Prepare(const Medium& medium);

    std::string m_scenario;         ///< Attribute Scenario.
    std::string m_condition;        ///< Attribute Condition.
    bool m_shadowing = false;       ///< Attribute Shadowing.
    Time m_updatePeriod;            ///< Attribute UpdatePeriod.
    int64_t m_stream = -1;          ///< The first of the models' streams; -1 leaves them automatic.
    std::unique_ptr<State> m_state; ///< The models and their draws, once there are any.
};

} // namespace ns3::bdris

#endif // BD_RIS_MATRIX_CHANNEL_H
