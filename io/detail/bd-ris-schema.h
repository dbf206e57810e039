// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_SCHEMA_H
#define BD_RIS_SCHEMA_H

#include <array>
#include <cstdint>

namespace ns3::bdris::detail
{

constexpr int64_t APPLICATION_ID = 0x42445253; ///< "BDRS"; marks a database as ours.
constexpr int64_t FORMAT_VERSION = 1;          ///< Any change to SCHEMA needs a new one.

/// The settings that have a column in `runs`.
inline constexpr std::array FLAG_COLUMNS{"trace",
                                         "targets",
                                         "duration",
                                         "period",
                                         "frequency",
                                         "txPower",
                                         "noise",
                                         "pilots",
                                         "antennas",
                                         "elements",
                                         "groupSize",
                                         "reciprocal",
                                         "method",
                                         "bsLink",
                                         "ricianK"};

/**
 * The tables and views; the comments inside stay in the file, for whoever opens it.
 *
 * SQLite's time goes with the number of values and rows that it writes. Keeping two surfaces in
 * the burst's own row halves it for the usual scene, and the views hide that. Rows are clustered by
 * run and time, so that queries and joins need no index. angle_estimates is a join and not a UNION,
 * which SQLite would scan anew for each row of a correlated subquery.
 */
constexpr const char* SCHEMA = R"sql(
CREATE TABLE runs(
  run_id INTEGER PRIMARY KEY AUTOINCREMENT,
  program TEXT NOT NULL,
  status TEXT NOT NULL,      -- 'complete', 'interrupted', or 'unfinished' (running, killed, failed)
  finished INTEGER NOT NULL, -- 1 if complete, else 0
  started_at TEXT NOT NULL,  -- UTC
  saved_at TEXT NOT NULL,    -- UTC, of the last commit
  bursts INTEGER NOT NULL,   -- its rows in position_estimates
  seed INTEGER NOT NULL,     -- RngSeed
  run_number NOT NULL,       -- RngRun; text from 2^63 on
  version TEXT NOT NULL,
  ns3_version TEXT NOT NULL,
  sqlite_version TEXT NOT NULL,
  job TEXT UNIQUE,           -- the command of the campaign's job that made it, if one did
  settings TEXT NOT NULL,    -- JSON: every flag and attribute, as text
  -- The usual flags again, in the flags' units.
  trace TEXT, targets INTEGER, duration REAL, period REAL, frequency REAL, txPower REAL,
  noise REAL, pilots INTEGER, antennas INTEGER, elements INTEGER, groupSize INTEGER,
  reciprocal INTEGER, method TEXT, bsLink TEXT, ricianK REAL
);

CREATE TABLE sites(
  run_id INTEGER NOT NULL,
  kind TEXT NOT NULL,      -- 'surface' or 'base-station'
  number INTEGER NOT NULL, -- among those of its kind, from 0
  x_m REAL, y_m REAL, z_m REAL, azimuth_rad REAL
);

CREATE TABLE stored_bursts(
  -- Read it through position_estimates and angle_estimates.
  run_id INTEGER, time_s REAL, burst INTEGER, target,
  true_x_m REAL, true_y_m REAL, true_z_m REAL, x_m REAL, y_m REAL, z_m REAL,
  error_m REAL, peb_m REAL, peb_limit_m REAL,
  crb_x_m2 REAL, crb_y_m2 REAL, crb_z_m2 REAL, crb_xy_m2 REAL,
  reconfigurations INTEGER, control_bits INTEGER, airtime_s REAL,
  -- Surfaces 0 and 1; NULL for one that does not exist or is in stored_angles.
  mode_0 INTEGER, visible_0 INTEGER, true_angle_0 REAL, angle_0 REAL, crb_0 REAL, snr_0 REAL,
  mode_1 INTEGER, visible_1 INTEGER, true_angle_1 REAL, angle_1 REAL, crb_1 REAL, snr_1 REAL,
  PRIMARY KEY(run_id, time_s, burst)
) WITHOUT ROWID;

CREATE TABLE stored_angles(
  -- Further surfaces, and those with an elevation or a range. Read it through angle_estimates.
  run_id INTEGER, time_s REAL, burst INTEGER, surface INTEGER, target,
  mode INTEGER, visible INTEGER, true_angle_rad REAL, angle_rad REAL, crb_rad2 REAL, snr_db REAL,
  true_elevation_rad REAL, elevation_rad REAL, elevation_crb_rad2 REAL,
  true_range_m REAL, range_m REAL, range_crb_m2 REAL,
  PRIMARY KEY(run_id, time_s, burst, surface)
) WITHOUT ROWID;

CREATE TABLE stored_surfaces(
  -- The numbers of each run's surfaces.
  run_id INTEGER, surface INTEGER,
  PRIMARY KEY(run_id, surface)
) WITHOUT ROWID;

CREATE VIEW position_estimates AS
  SELECT run_id, time_s, target, true_x_m, true_y_m, x_m, y_m, error_m, peb_m,
    burst, true_z_m, z_m, peb_limit_m, crb_x_m2, crb_y_m2, crb_z_m2, crb_xy_m2,
    reconfigurations, control_bits, airtime_s
  FROM stored_bursts;

CREATE VIEW angle_estimates AS
  SELECT b.run_id, b.time_s, b.target, s.surface,
    CASE WHEN a.mode IS NOT NULL THEN a.true_angle_rad
      WHEN s.surface = 0 THEN true_angle_0 ELSE true_angle_1 END AS true_angle_rad,
    CASE WHEN a.mode IS NOT NULL THEN a.angle_rad
      WHEN s.surface = 0 THEN angle_0 ELSE angle_1 END AS angle_rad,
    CASE WHEN a.mode IS NOT NULL THEN a.crb_rad2
      WHEN s.surface = 0 THEN crb_0 ELSE crb_1 END AS crb_rad2,
    CASE WHEN a.mode IS NOT NULL THEN a.snr_db
      WHEN s.surface = 0 THEN snr_0 ELSE snr_1 END AS snr_db,
    b.burst,
    CASE coalesce(a.mode, CASE s.surface WHEN 0 THEN mode_0 ELSE mode_1 END)
      WHEN 0 THEN 'sweep' WHEN 1 THEN 'confirm' WHEN 2 THEN 'track' END AS mode,
    coalesce(a.visible, CASE s.surface WHEN 0 THEN visible_0 ELSE visible_1 END) AS visible,
    true_elevation_rad, elevation_rad, elevation_crb_rad2, true_range_m, range_m, range_crb_m2
  FROM stored_bursts AS b
  JOIN stored_surfaces AS s ON s.run_id = b.run_id
  LEFT JOIN stored_angles AS a
    ON a.run_id = b.run_id AND a.time_s = b.time_s AND a.burst = b.burst AND a.surface = s.surface
  WHERE coalesce(a.mode, CASE s.surface WHEN 0 THEN mode_0 WHEN 1 THEN mode_1 END) IS NOT NULL;

CREATE VIEW settings AS
  SELECT runs.run_id, setting.key AS name, setting.value
  FROM runs, json_each(runs.settings) AS setting;
)sql";

} // namespace ns3::bdris::detail

#endif // BD_RIS_SCHEMA_H
