// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_LEAKAGE_H
#define BD_RIS_LEAKAGE_H

#include "bd-ris-air.h"
#include "bd-ris-samples.h"

namespace ns3::bdris::detail
{

/**
 * The samples, without noise, that a burst gets from waves which keep another burst's time. Each
 * sample is the wave's mean over one pilot, after the receiver has taken off its own cell code.
 * Times of flight are left out, as they are for the burst's own pilots.
 */
class Leakage
{
  public:
    /**
     * Starts with nothing.
     * \param plan the receiver's burst; it must outlive the use of the result
     * \param antennas M
     * \param everySample whether each pilot needs a sample. If not, each chip gets one, its mean,
     *        which gives the matched filter the same outputs; Doppler shifts must then be zero.
     */
    void Reset(const BurstPlan& plan, Eigen::Index antennas, bool everySample);

    /// Lets the waves that are added from now on be those of \p sender, which must outlive them.
    void SetSender(const Transmission& sender);

    /// Adds a \p wave that the antennas get \p from one time \p to another, with the Doppler shift
    /// \p offset in rad/s.
    void AddSteady(const Complex* wave, Time from, Time to, double offset);

    /**
     * Adds what a surface reflects while it runs an order.
     * \param order the order
     * \param waves what the antennas get: a column for each configuration
     * \param coded whether the surface's code flips their sign
     * \param offset their Doppler shift, in rad/s
     */
    void AddOrdered(const BurstOrder& order, const CMatrix& waves, bool coded, double offset);

    /// \return the samples; nothing if no wave was added. They are valid until the next Reset().
    std::optional<Samples> Get() const;

  private:
    /// \return \p time, in the receiver's pilots from the start of its burst
    double ToPilots(Time time) const;
    /// \return the integral of the sender's symbols up to \p time, in the receiver's pilots
    Complex Integrate(double time) const;
    /// \return what the receiver takes in of the sender's symbols up to \p time, in its pilots
    Complex Collect(double time) const;
    /// Lays out the samples, and how the receiver weighs each pilot.
    void Open();
    /// Readies the samples and the weights for waves with the Doppler shift \p offset.
    void Ready(double offset);
    /// Adds \p wave times \p sign \p from one time \p to another, in pilots.
    void Add(const Complex* wave, double sign, double from, double to);

    const BurstPlan* m_plan = nullptr;      ///< The receiver's burst.
    const Transmission* m_sender = nullptr; ///< The sender in hand.
    bool m_everySample = false;             ///< Whether each pilot has a sample, or each chip.
    bool m_empty = true;                    ///< Whether nothing has been added.
    bool m_weighed = false;                 ///< Whether m_totals is for this sender.
    double m_first = 0;                     ///< When the sender begins, in the receiver's pilots.
    double m_step = 1;                      ///< How many of those one of its own pilots lasts.
    double m_offset = 0;                    ///< The Doppler shift in m_turning.
    BurstLayout m_layout;                   ///< That of the samples, as if each were a pilot.
    CMatrix m_samples;                      ///< The result.
    std::vector<double> m_edges; ///< When each sample begins, and the last ends, in pilots.
    RVector m_opens;             ///< When each of the receiver's pilots opens, after any switching.
    CVector m_gains;             ///< What the receiver multiplies each by.
    CVector m_sums;              ///< The sum of the sender's symbols before each of its pilots.
    CVector m_totals;  ///< Collect() at the start of each of the receiver's pilots, and at the end.
    CVector m_turning; ///< The Doppler shift's phase in each sample.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_LEAKAGE_H
