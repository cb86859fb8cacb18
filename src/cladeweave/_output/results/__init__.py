"""The result files: tables, trees and the summary."""
