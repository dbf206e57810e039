// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-path-fit.h"

#include "../../math/detail/bd-ris-linear-algebra.h"

#include <algorithm>

namespace ns3::bdris::detail
{

namespace
{

using Eigen::Index;

// Delays are in cells here, and count from the middle of the gate.
constexpr double GATE_REACH = 11;     ///< The gate holds delays this far to each side.
constexpr uint32_t GATE_NODES = 41;   ///< It needs π times as many nodes, and some to spare.
constexpr double FIRST = -8;          ///< Where the first path is put.
constexpr double NEAREST = 0.35;      ///< Nearer paths cannot be told apart.
constexpr double NEAREST_AHEAD = 0.7; ///< A nearer wave ahead looks like one just behind.

/// An echo is fitted only if at least this much of its energy leaks into the first path.
constexpr double HARMLESS = 0.25;

/// A wave ahead of the first path takes its place if it has this share of its energy.
constexpr double TAKEOVER = 0.05;

/// A step this short, in squared standard deviations, is the last.
constexpr double LAST_STEP = 0.1;

/// The information that an echo's delay has beforehand. It keeps a faint one from leaping about.
constexpr double ECHO_PRIOR = 10;

/// An echo's place in the fit.
struct Echo
{
    double delay;
    bool pinned = false; ///< Whether it has run into another path, and so stays where it is.
};

/// The parameters that are searched for. The amplitudes follow from them.
struct Guess
{
    Direction direction;
    double delay;
    std::vector<Echo> echoes;
};

/// Gauss-Newton steps on what is left once the amplitudes are projected out.
class Fit
{
  public:
    Fit(const DelayGate& gate, const PathModel& model, CMatrix data)
        : m_gate(gate),
          m_model(model),
          m_data(std::move(data)),
          m_nodes(m_data.rows()),
          m_outputs(m_data.cols()),
          m_angles(model.unknowns.Count()),
          m_guess{model.aim, FIRST, {}}
    {
        Anchor(model.aim);
    }

    /// \return the first path, with its delay counted from the gate's \p middle, in s
    std::optional<FittedPath> Run(double middle)
    {
        bool swapped = false;
        for (bool more = true; more;)
        {
            if (!Descend())
            {
                return std::nullopt;
            }
            more = (!swapped && (swapped = TakeEarlier())) || AddEcho();
        }
        if (!(Offset(m_guess.direction - m_model.aim).maxCoeff() <= m_model.reach))
        {
            return std::nullopt;
        }
        const double width = m_gate.band.GetWidth();
        RMatrix fisher = m_fisher;
        fisher.row(m_angles) *= width;
        fisher.col(m_angles) *= width;
        FittedPath path{m_guess.direction + GetDirectionStep(),
                        {fisher, m_model.unknowns},
                        std::abs(m_gain),
                        m_snr,
                        0,
                        m_quadrature};
        path.information.delay.value = middle + (m_guess.delay + m_step[m_angles]) / width;
        const CVector own = GetOwnWave();
        for (Index s = 0; s < m_outputs; ++s)
        {
            path.unexplained += std::norm(Dot(own.data(), &m_residual(0, s), m_nodes));
        }
        return path;
    }

  private:
    /// \return \p step in RMS beamwidths
    Direction Offset(const Direction& step) const
    {
        return step.cwiseAbs().cwiseProduct(m_model.sharpness);
    }

    /// Evaluates the model exactly at \p direction. Near it, the derivatives serve.
    void Anchor(const Direction& direction)
    {
        const CMatrix observed = m_model.observe(direction);
        const CMatrix& interpolation = m_gate.interpolation;
        m_anchor = direction;
        m_anchored = CMatrix::Zero(m_data.size(), observed.cols());
        for (Index i = 0; i < observed.size(); ++i)
        {
            AddScaled(m_anchored.data() + i / interpolation.cols() * m_nodes,
                      observed(i),
                      &interpolation(0, i % interpolation.cols()),
                      m_nodes);
        }
    }

    /// Writes to \p out the derivative of \p wave by its delay.
    void Differentiate(Complex* out, const Complex* wave) const
    {
        const double scale = -2 * PI / m_gate.band.GetWidth();
        for (Index i = 0; i < m_nodes; ++i)
        {
            const double rate = scale * m_gate.nodes.frequencies[i];
            out[i] = {-rate * wave[i].imag(), rate * wave[i].real()};
        }
    }

    /// Takes the first \p count echoes out of \p wave, and writes its \p parts along their basis.
    void Project(Complex* wave, Index count, Complex* parts = nullptr) const
    {
        for (Index l = 0; l < count; ++l)
        {
            const Complex part = Dot(&m_basis(0, l), wave, m_nodes);
            AddScaled(wave, -part, &m_basis(0, l), m_nodes);
            if (parts != nullptr)
            {
                parts[l] = part;
            }
        }
    }

    /// \return the unit wave at the first path's delay, without what the echoes explain of it
    CVector GetOwnWave() const
    {
        CVector own = m_gate.GetWave(m_guess.delay);
        Project(own.data(), m_basis.cols());
        Normalise(own.data(), m_nodes);
        return own;
    }

    /// \return the first path at \p guess, its derivatives by direction and delay, and room for
    /// those by the echoes' delays
    CMatrix FormFirstPath(const Guess& guess)
    {
        // What the derivatives neglect must stay well under the noise.
        if (std::pow(Offset(guess.direction - m_anchor).sum(), 2) * std::sqrt(m_snr + 100) > 0.3)
        {
            Anchor(guess.direction);
        }
        CMatrix columns(m_data.size(), m_angles + 2 + static_cast<Index>(guess.echoes.size()));
        CVector turn = m_gate.GetWave(guess.delay);
        for (Index i = 0; i < m_nodes; ++i)
        {
            turn[i] /= m_gate.nodes.amplitudes[i];
        }
        for (Index i = 0; i < m_anchored.size(); i += m_nodes)
        {
            Multiply(columns.data() + i, m_anchored.data() + i, turn.data(), m_nodes);
        }
        for (int i = 0; i < m_angles; ++i)
        {
            const Coordinate c = m_model.unknowns[i];
            AddScaled(columns.data(),
                      guess.direction[c] - m_anchor[c],
                      &columns(0, i + 1),
                      columns.rows());
        }
        for (Index row = 0; row < columns.rows(); row += m_nodes)
        {
            Differentiate(&columns(row, m_angles + 1), &columns(row, 0));
        }
        return columns;
    }

    /// Fits the amplitudes at \p guess, and finds the step from there. \return the energy left
    double Evaluate(const Guess& guess)
    {
        const auto echoes = static_cast<Index>(guess.echoes.size());
        const Index size = m_data.size();
        m_basis.resize(m_nodes, echoes);
        CMatrix triangle(echoes + 1, echoes); // The echoes' waves in their basis.
        CMatrix turning(m_nodes, echoes);
        for (Index l = 0; l < echoes; ++l)
        {
            m_basis.col(l) = m_gate.GetWave(guess.echoes[l].delay);
            Differentiate(&turning(0, l), &m_basis(0, l));
            Project(&m_basis(0, l), l, &triangle(0, l));
            triangle(l, l) = Normalise(&m_basis(0, l), m_nodes);
        }

        CMatrix columns = FormFirstPath(guess);
        CMatrix shared(echoes + 1, m_outputs); // What the first path has along the echoes.
        m_amplitudes.resize(echoes + 1, m_outputs);
        m_residual = m_data;
        for (Index s = 0; s < m_outputs; ++s)
        {
            Project(&m_residual(0, s), echoes, &m_amplitudes(0, s));
            for (Index c = 0; c < m_angles + 2; ++c)
            {
                Project(&columns(s * m_nodes, c), echoes, c == 0 ? &shared(0, s) : nullptr);
            }
        }
        const double power = Power(columns.data(), size);
        m_gain = power > 0 ? Dot(columns.data(), m_residual.data(), size) / power : 0.0;
        m_snr = std::norm(m_gain) * power;
        AddScaled(m_residual.data(), -m_gain, columns.data(), size);
        for (Index i = size; i < size * (m_angles + 2); ++i)
        {
            columns(i) = Times(columns(i), m_gain);
        }
        for (Index l = echoes - 1; l >= 0; --l)
        {
            Project(&turning(0, l), echoes);
            columns.col(m_angles + 2 + l).setZero();
            for (Index s = 0; s < m_outputs; ++s)
            {
                Complex& amplitude = m_amplitudes(l, s);
                amplitude -= Times(m_gain, shared(l, s));
                for (Index later = l + 1; later < echoes; ++later)
                {
                    amplitude -= Times(triangle(l, later), m_amplitudes(later, s));
                }
                amplitude /= triangle(l, l).real();
                AddScaled(&columns(s * m_nodes, m_angles + 2 + l),
                          guess.echoes[l].pinned ? 0.0 : amplitude,
                          &turning(0, l),
                          m_nodes);
            }
        }
        Solve(columns);
        return Power(m_residual.data(), size);
    }

    /// Finds the step from the first path and the derivatives in \p columns.
    void Solve(const CMatrix& columns)
    {
        const Index count = columns.cols() - 1;
        RMatrix fisher = FisherInformation(columns.col(0), columns.rightCols(count));
        RVector score(count);
        m_quadrature = 0;
        for (Index i = 0; i < count; ++i)
        {
            const Complex match = Dot(&columns(0, i + 1), m_residual.data(), columns.rows());
            score[i] = 2 * match.real();
            if (i < m_angles && fisher(i, i) > 0)
            {
                m_quadrature += 2 * match.imag() * match.imag() / fisher(i, i);
            }
            fisher(i, i) += i > m_angles ? ECHO_PRIOR : 0;
        }
        // Eliminating from the end leaves, on the way, the information on the first path alone.
        m_length = 0;
        for (Index k = count - 1; k >= 0; --k)
        {
            if (k == m_angles)
            {
                m_fisher = fisher.topLeftCorner(k + 1, k + 1);
            }
            const double inverse = fisher(k, k) > 0 ? 1 / fisher(k, k) : 0;
            m_length += score[k] * score[k] * inverse;
            for (Index i = 0; i < k; ++i)
            {
                const double factor = fisher(i, k) * inverse;
                score[i] -= factor * score[k];
                for (Index j = 0; j < k; ++j)
                {
                    fisher(i, j) -= factor * fisher(k, j);
                }
            }
        }
        m_step.resize(count);
        for (Index k = 0; k < count; ++k)
        {
            for (Index j = 0; j < k; ++j)
            {
                score[k] -= fisher(k, j) * m_step[j];
            }
            m_step[k] = fisher(k, k) > 0 ? score[k] / fisher(k, k) : 0;
        }
    }

    /// \return the part of the step that is the direction's
    Direction GetDirectionStep() const
    {
        Direction step = Direction::Zero();
        for (int i = 0; i < m_angles; ++i)
        {
            step[m_model.unknowns[i]] = m_step[i];
        }
        return step;
    }

    /// \return whether an echo other than \p except could stand at \p delay in \p guess, with \p
    /// room around it
    static bool HasRoom(const Guess& guess,
                        double delay,
                        const Echo* except = nullptr,
                        double room = NEAREST)
    {
        return std::abs(delay) <= GATE_REACH && std::abs(delay - guess.delay) >= room &&
               std::all_of(guess.echoes.begin(), guess.echoes.end(), [&](const Echo& echo) {
                   return &echo == except || std::abs(delay - echo.delay) >= room;
               });
    }

    /// \return the guess moved by \p share of \p step, of which \p turn is the direction's part
    Guess Move(const RVector& step, const Direction& turn, double share) const
    {
        Guess next = m_guess;
        next.direction += share * turn;
        next.delay += share * step[m_angles];
        for (std::size_t l = 0; l < next.echoes.size(); ++l)
        {
            Echo& echo = next.echoes[l];
            const double side = echo.delay > m_guess.delay ? 1 : -1;
            const double moved = echo.delay + share * step[m_angles + 1 + static_cast<Index>(l)];
            if (side * (moved - next.delay) < NEAREST)
            {
                echo = {next.delay + side * NEAREST, true};
                continue;
            }
            echo = HasRoom(next, moved, &echo) ? Echo{moved, echo.pinned} : Echo{echo.delay, true};
        }
        return next;
    }

    /// Moves the guess to the nearest peak of the likelihood. \return whether it stays near the aim
    bool Descend()
    {
        double cost = Evaluate(m_guess);
        for (int iteration = 0; iteration < 12 && m_length > LAST_STEP; ++iteration)
        {
            const RVector step = m_step;
            const Direction turn = GetDirectionStep();
            const double longest = step.tail(step.size() - m_angles).cwiseAbs().maxCoeff();
            double share = 1 / std::max({1.0, Offset(turn).maxCoeff() / 0.8, longest / 0.4});
            const double before = cost;
            for (int attempt = 0; attempt < 3 && cost == before; ++attempt, share /= 3)
            {
                Guess next = Move(step, turn, share);
                if (const double left = Evaluate(next); left < cost)
                {
                    m_guess = std::move(next);
                    cost = left;
                }
            }
            if (!(Offset(m_guess.direction - m_model.aim).maxCoeff() < 1.5 * m_model.reach))
            {
                return false;
            }
            if (cost == before)
            {
                Evaluate(m_guess);
                break;
            }
            // While much is unexplained, a small gain is not worth another step.
            if (before - cost < 0.01 * (cost - static_cast<double>(m_data.size())))
            {
                break;
            }
        }
        if (m_length > 1)
        {
            m_step.setZero();
        }
        return m_snr > 0 && m_step.allFinite() && std::abs(m_guess.delay) < GATE_REACH;
    }

    /// Makes a strong echo ahead of the first path the first path. \return whether there is one
    bool TakeEarlier()
    {
        for (std::size_t l = 0; l < m_guess.echoes.size(); ++l)
        {
            Echo& echo = m_guess.echoes[l];
            if (echo.delay < m_guess.delay - NEAREST_AHEAD &&
                m_amplitudes.row(static_cast<Index>(l)).squaredNorm() > TAKEOVER * m_snr)
            {
                std::swap(echo.delay, m_guess.delay);
                echo.pinned = false;
                m_guess.direction = m_model.aim;
                return true;
            }
        }
        return false;
    }

    /// Adds the strongest echo that disturbs the first path. \return whether there is one
    bool AddEcho()
    {
        const auto count = static_cast<Index>(m_guess.echoes.size());
        if (count >= m_model.echoes || 4 * (count + 1) > m_nodes)
        {
            return false;
        }
        const CVector own = GetOwnWave();
        CMatrix residual = m_residual;
        for (Index s = 0; s < m_outputs; ++s)
        {
            Deflate(&residual(0, s), own.data(), m_nodes);
        }
        const double most = Power(residual.data(), residual.size());
        double best = m_model.echoThreshold;
        std::optional<double> found;
        for (Index i = 0; i < m_gate.waves.cols(); ++i)
        {
            const double delay = m_gate.places[i];
            const double lag = delay - m_guess.delay;
            const double needed = std::max(best, HARMLESS * std::pow(PI * lag, 2));
            if (needed > most || !HasRoom(m_guess, delay) || (lag < 0 && lag > -NEAREST_AHEAD))
            {
                continue;
            }
            const Complex* wave = &m_gate.waves(0, i);
            double energy = 0;
            for (Index s = 0; s < m_outputs; ++s)
            {
                energy += std::norm(Dot(wave, &residual(0, s), m_nodes));
            }
            // Only a wave within a cell of another loses much of its energy to that one.
            if (energy < needed / 2 && HasRoom(m_guess, delay, nullptr, 1))
            {
                continue;
            }
            double fresh = 1 - std::norm(Dot(own.data(), wave, m_nodes));
            for (Index l = 0; l < count; ++l)
            {
                fresh -= std::norm(Dot(&m_basis(0, l), wave, m_nodes));
            }
            if (fresh > 1e-3 && energy / fresh > needed)
            {
                best = energy / fresh;
                found = delay;
            }
        }
        if (found)
        {
            m_guess.echoes.push_back({*found});
        }
        return found.has_value();
    }

    const DelayGate& m_gate;
    const PathModel& m_model;
    CMatrix m_data; ///< A row for each node of the gate, and a column for each output.
    Index m_nodes;
    Index m_outputs;
    int m_angles; ///< The unknown coordinates of the direction.
    Guess m_guess;
    Direction m_anchor; ///< Where the model was last evaluated.
    CMatrix m_anchored; ///< The model there, at the gate's nodes.

    // What the last Evaluate() found.
    CMatrix m_basis;      ///< Orthonormal columns that span the echoes.
    CMatrix m_amplitudes; ///< Each echo's (row) in each output (column).
    CMatrix m_residual;
    Complex m_gain;
    double m_snr = 0;
    double m_quadrature = 0; ///< See FittedPath.
    RMatrix m_fisher;        ///< On the first path's direction and delay.
    RVector m_step;          ///< For those, and then for the echoes' delays.
    double m_length = 0;     ///< That of the step, in squared standard deviations.
};

} // namespace

DelayGate::DelayGate(const OfdmBand& band, const ToneBasis& pathNodes)
    : band(band),
      nodes(band, GATE_NODES + static_cast<uint32_t>(pathNodes.frequencies.size())),
      interpolation(AdjointProduct(nodes.tones, pathNodes.tones))
{
    const Index count = nodes.tones.cols();
    folded.resize((band.tones + 1) / 2, 2 * ((count + 1) / 2));
    for (Index i = 0; i < folded.cols(); ++i)
    {
        for (Index t = 0; t < folded.rows(); ++t)
        {
            // A tone on the carrier is its own mirror image, and must not count twice.
            const double share = 2 * t + 1 == band.tones ? 0.25 : 0.5;
            const double mirrored = nodes.tones(t, count - 1 - i / 2).real();
            folded(t, i) =
                share * (nodes.tones(t, i / 2).real() + (i % 2 == 0 ? mirrored : -mirrored));
        }
    }
    // With few tones, delays repeat within the gate, and only one period is searched.
    const double earliest = std::max(-GATE_REACH, FIRST - band.tones / 4.0);
    const double latest = std::min(GATE_REACH, earliest + band.tones - 1);
    for (double place = earliest; place <= latest;)
    {
        places.push_back(place);
        place += std::abs(place - FIRST) < 1.9 ? 0.25 : 0.5;
    }
    waves.resize(nodes.frequencies.size(), static_cast<Index>(places.size()));
    for (Index i = 0; i < waves.cols(); ++i)
    {
        waves.col(i) = GetWave(places[i]);
    }
}

CVector
DelayGate::GetWave(double delay) const
{
    const RVector turns = nodes.frequencies * (-delay / band.GetWidth());
    CVector wave(turns.size());
    Phasors(wave.data(), nodes.amplitudes.data(), turns.data(), wave.size());
    return wave;
}

std::optional<FittedPath>
FitFirstPath(const DelayGate& gate, const PathModel& model, const CMatrix& tones, double delay)
{
    const double middle = delay - FIRST / gate.band.GetWidth();
    const CVector back = gate.band.Turn(-middle);
    const Index half = gate.folded.rows();
    const Index last = tones.rows() - 1;
    CVector centred(tones.rows());
    CMatrix data(gate.nodes.tones.cols(), tones.cols());
    // Four outputs at a time fill the processor's registers.
    using Four = Eigen::Matrix<double, 8, 1>;
    CMatrix even = CMatrix::Zero(4, half);
    CMatrix odd = even;
    const auto weigh = [&](const CMatrix& parts, Index column) {
        const auto* values = reinterpret_cast<const double*>(parts.data());
        const double* weights = &gate.folded(0, column);
        Four sum = Four::Zero();
        for (Index t = 0; t < half; ++t)
        {
            sum += weights[t] * Eigen::Map<const Four>(values + 8 * t);
        }
        return sum;
    };
    for (Index first = 0; first < tones.cols(); first += 4)
    {
        const Index count = std::min<Index>(4, tones.cols() - first);
        for (Index s = 0; s < count; ++s)
        {
            Multiply(centred.data(), &tones(0, first + s), back.data(), centred.size());
            for (Index t = 0; t < half; ++t)
            {
                even(s, t) = centred[t] + centred[last - t];
                odd(s, t) = centred[t] - centred[last - t];
            }
        }
        for (Index i = 0; 2 * i < data.rows(); ++i)
        {
            const Four a = weigh(even, 2 * i);
            const Four b = weigh(odd, 2 * i + 1);
            for (Index s = 0; s < count; ++s)
            {
                data(i, first + s) = {a[2 * s] + b[2 * s], a[2 * s + 1] + b[2 * s + 1]};
                data(data.rows() - 1 - i, first + s) = {a[2 * s] - b[2 * s],
                                                        a[2 * s + 1] - b[2 * s + 1]};
            }
        }
    }
    return Fit(gate, model, std::move(data)).Run(middle);
}

} // namespace ns3::bdris::detail
