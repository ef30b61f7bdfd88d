import { Console } from 'node:console'
import { writeLog, type Logger } from '../step/context/log.js'

/** Logs a message that reads well alone, since a console spreads fields over many lines. */
export function announce(logger: Logger | false, message: string, fields: object): void {
  if (logger instanceof Console) logger.info('%s', message)
  else writeLog(logger, 'info', message, { ...fields })
}
