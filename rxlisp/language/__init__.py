"""From forms to trees and back: the table of forms, definitions, imports and host extensions. Private."""
