// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_TARGET_TRACK_H
#define BD_RIS_TARGET_TRACK_H

#include "../../estimation/detail/bd-ris-position-filter.h"
#include "bd-ris-contact.h"

namespace ns3::bdris::detail
{

/**
 * All that is known of one target: its position, and each surface's contact with it. It judges
 * each bearing against the position, and gives the position up when the bearings prove it wrong.
 */
class TargetTrack
{
  public:
    /// Starts with no knowledge, for the surfaces in \p settings, which must outlive it, and
    /// expects their bearings to \p scatter as Contact::scatter says.
    TargetTrack(const LoopSettings& settings, double scatter);

    /// \return the contact of the surface number \p surface
    const Contact& GetContact(std::size_t surface) const
    {
        return m_contacts[surface];
    }

    /// \return where the target is expected at \p time, in s; nothing if there is no position
    std::optional<PositionFix> Predict(double time) const;

    /// \return the same for \p time, with what the bearings' steady biases add to its covariance
    std::optional<PositionFix> Report(double time) const;

    /// \return the position, for another station; nothing if there is none
    std::optional<TrackState> Export() const;

    /// Starts the position from another station's \p state, at \p height if that is known.
    void Adopt(TrackState state, std::optional<double> height);

    /// \return whether the last burst's bearings were enough to fix the position
    bool IsPinned() const
    {
        return m_pinned;
    }

    /**
     * Takes in a burst.
     * \param context the burst
     * \param reports one for each surface, to be judged
     * \param cluttered whether sweeps have lately heard echoes
     * \param maxCoast how long the position lasts without a bearing, in s
     */
    void Update(const TrackerContext& context,
                std::vector<SurfaceReport>& reports,
                bool cluttered,
                double maxCoast);

  private:
    /// A bearing that its surface's own lock accepts, or that answers a cue.
    struct Candidate
    {
        std::size_t surface;   ///< Where it comes from.
        SurfaceReport* report; ///< The bearing, and whether it is trusted.
        Verdict verdict = {};  ///< How it compares with the expected position.
    };

    /// Has each surface's lock take in its report, and lists the candidates.
    void Follow(const TrackerContext& context, std::vector<SurfaceReport>& reports, bool cluttered);

    /// Makes the filter and the \p expected position as unsure as the widened beams that have found
    /// the target again.
    void AllowForTurn(const TrackerContext& context, PositionFix& expected);

    /// Compares each candidate with the \p expected position, and learns how its bearings scatter.
    void Compare(const TrackerContext& context, const PositionFix& expected);

    /// Has all candidates dissent if their fix is far from the \p expected position, as it can be
    /// though each alone is near.
    void CompareJointly(const TrackerContext& context, const PositionFix& expected);

    /// \return how many coordinates the candidates measure
    int CountMeasured(const TrackerContext& context) const;

    /// \return the candidates' bearings, with variances that allow for their scatter
    std::vector<Bearing> ListBearings(const TrackerContext& context) const;

    /// \return the fix that the candidates give
    CheckedFix Fix(const TrackerContext& context) const;

    /// \return whether the candidates are as strong as a target at \p position would be
    bool MatchStrength(const TrackerContext& context, const Point& position) const;

    /// Decides between the \p expected position and the candidates that dissent. \return whether
    /// the filter has started afresh or ended
    bool Resolve(const TrackerContext& context, const PositionFix& expected, double interval);

    /// Starts the position from the candidates, if they give one, and rejects their outliers.
    void Begin(const TrackerContext& context);

    /// Feeds the candidates to the filter, around the \p expected position.
    void Fuse(const TrackerContext& context, const PositionFix& expected);

    /// Marks the candidates as trusted, and brings the contacts up to date with \p reports.
    void Conclude(const TrackerContext& context, std::vector<SurfaceReport>& reports);

    /// Looks for steady biases in the candidates, and gives \p position up if one is far from it.
    void GaugeBias(const TrackerContext& context, const Point& position);

    /// Takes from the list the candidates that \p rejected picks.
    void Reject(const std::function<bool(const Candidate&)>& rejected);

    /// Takes from the list the candidates whose reports are marked as contradicted.
    void RejectContradicted();

    /// Gives the position up.
    void End();

    std::vector<Contact> m_contacts;     ///< One for each surface.
    PositionFilter m_filter;             ///< The position, if m_alive.
    BiasGauge m_bias;                    ///< The steady bias of the bearings.
    bool m_alive = false;                ///< Whether there is a position.
    bool m_pinned = false;               ///< See IsPinned().
    double m_lastHeard = 0;              ///< When a bearing last went into the position, in s.
    std::vector<Candidate> m_candidates; ///< Those of the burst in hand.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_TARGET_TRACK_H
