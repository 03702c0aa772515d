// The public API. These names, and the types that they take and give, keep working from one version to the next.
// Whatever else is reached through this header is internal, and may change.
#pragma once

#include "base/errors.hpp"           // InputError, UnsafeError, Cancelled
#include "base/progress.hpp"         // Progress
#include "job/job_file.hpp"          // read_job_file
#include "job/print_job.hpp"         // is_print, run_print, PrintResult
#include "job/result.hpp"            // Result, OperationResult, Summary
#include "job/run_job.hpp"           // run_job
#include "job/settings.hpp"          // Settings, settings_table, setting_named
#include "job/verify_job.hpp"        // verify_program
#include "report/picture.hpp"        // picture_png
#include "report/print_report.hpp"   // print_report_html, print_picture_png
#include "report/print_summary.hpp"  // print_summary_text, print_summary_json
#include "report/report.hpp"         // report_html
#include "report/summary_text.hpp"   // summary_text, summary_json
#include "setup/job.hpp"             // Job, Operation, single_operation
