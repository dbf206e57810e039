// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_LOCALIZATION_HELPER_H
#define BD_RIS_LOCALIZATION_HELPER_H

#include "ns3/bd-ris-monitor.h"
#include "ns3/bd-ris-recorder.h"
#include "ns3/bd-ris-summary.h"
#include "ns3/bd-ris-surface-propagation-loss-model.h"
#include "ns3/bd-ris-trajectory.h"
#include "ns3/node-container.h"
#include "ns3/object-factory.h"

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * Builds one base station's deployment: install the base station, then its surfaces and targets,
 * on nodes that have a MobilityModel. Each gets a NetDevice. The objects are aggregated to the
 * nodes and outlive the helper, which serves for one run. Set attribute defaults before making it.
 * Misuse throws an Error.
 */
class LocalizationHelper
{
  public:
    LocalizationHelper();

    /// \return the propagation, whose attributes choose the effects
    Ptr<Medium> GetMedium() const;
    /// \return the base station's receiver; set its PilotDuration before installing it
    Ptr<BaseStationPhy> GetBaseStationPhy() const;
    /// \return the control loop
    Ptr<Controller> GetController() const;
    /// \return the source of a record for each burst
    Ptr<Monitor> GetMonitor() const;
    /// \return the accuracy so far
    const Summary& GetSummary() const;
    /// \return a loss model for stock radios that has this medium and every surface installed. Call
    /// it once for each channel: all that it returns share their settings, but not what is chained
    /// to them.
    Ptr<SurfacePropagationLossModel> GetLossModel() const;

    /// Puts the pilots on \p channel. By default they get a MultiModelSpectrumChannel with
    /// free-space loss and delay. Call it before InstallBaseStation().
    void SetChannel(Ptr<SpectrumChannel> channel);

    /// Sets the attribute \p name of the surfaces installed from now on to \p value.
    void SetSurfaceAttribute(const std::string& name, const AttributeValue& value);
    /// Sets the attribute \p name of the TargetPhys installed from now on to \p value.
    void SetTargetAttribute(const std::string& name, const AttributeValue& value);

    /// Installs the receiver, the controller and the monitor on \p node.
    void InstallBaseStation(Ptr<Node> node);
    /// The same on a new node at \p position. \return the node
    Ptr<Node> InstallBaseStation(const Vector& position);

    /// Installs a surface on \p node. \return the surface
    Ptr<Surface> InstallSurface(Ptr<Node> node);
    /// The same on a new node at \p position. \return the surface
    Ptr<Surface> InstallSurface(const Vector& position);

    /**
     * Makes a node a target.
     * \param node the node
     * \param name for the log; by default its number
     * \param start when it appears
     * \param stop its last instant
     * \return its number
     */
    uint32_t InstallTarget(Ptr<Node> node,
                           const std::string& name = "",
                           Time start = Time(),
                           Time stop = Time::Max());
    /// Lets \p target return, after it has left, from \p start to \p stop inclusive.
    void AddPresence(uint32_t target, Time start, Time stop);

    /// Makes each of \p nodes a target for the whole run.
    void InstallTargets(const NodeContainer& nodes);
    /// Makes a target for each of \p trajectories, from its first point to its last. \return the
    /// nodes
    NodeContainer InstallTargets(const std::vector<Trajectory>& trajectories);

    /// Makes the controller the baseline that is told where targets truly are.
    void EnableGenie();

    /**
     * Checks the deployment, whose surfaces must all be installed, and logs it and every burst.
     * Call it last: Simulator::Run() throws if the settings are no longer those logged.
     * Simulator::Destroy() finishes the run, unless Recorder::Finish() has.
     *
     * \param path the database; a run is added to it
     * \param program the program's name
     * \param settings the program's own, to be logged beside the attributes
     * \return the recorder
     */
    Ptr<Recorder> EnableRecording(const std::string& path,
                                  const std::string& program = "",
                                  std::vector<std::pair<std::string, std::string>> settings = {});

    /// Fixes the deployment's random streams, from \p stream on. \return the number used
    int64_t AssignStreams(int64_t stream);

  private:
    /// \return the channel that the pilots get unless SetChannel() gives one
    Ptr<SpectrumChannel> MakeChannel() const;

    /// \throws Error after Simulator::Destroy()
    void RequireAlive() const;
    /// \throws Error unless the base station is installed, as \p what needs
    void RequireBaseStation(const std::string& what) const;

    Ptr<Medium> m_medium;                         ///< The propagation.
    Ptr<BaseStationPhy> m_phy;                    ///< The receiver.
    Ptr<Controller> m_controller;                 ///< The control loop.
    Ptr<Monitor> m_monitor;                       ///< Joins estimates and truth.
    Ptr<SurfacePropagationLossModel> m_lossModel; ///< For data links.
    ObjectFactory m_surfaceFactory;               ///< Makes surfaces.
    ObjectFactory m_targetFactory;                ///< Makes targets' phys.
    std::shared_ptr<Summary> m_summary;           ///< Shared with the monitor's trace source.
    std::shared_ptr<std::vector<Ptr<TargetPhy>>> m_targets; ///< Shared with the genie.
};

} // namespace ns3::bdris

#endif // BD_RIS_LOCALIZATION_HELPER_H
