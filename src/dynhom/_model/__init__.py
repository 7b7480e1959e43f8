"""Plain data: alphabets, costs, trees and data sets. No I/O."""
