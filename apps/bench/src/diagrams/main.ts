// Redraws the state diagrams of docs/paper.md from the machines.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { diagrams } from './diagrams.js';
import { docsFolder, withGenerated } from './generated.js';

const page = join(docsFolder, 'paper.md');
writeFileSync(page, withGenerated(readFileSync(page, 'utf8'), diagrams()));
